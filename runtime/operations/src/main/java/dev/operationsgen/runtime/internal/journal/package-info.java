/** The journal's file format and what its records add up to. Not for users. */
@NullMarked
package dev.operationsgen.runtime.internal.journal;

import org.jspecify.annotations.NullMarked;
