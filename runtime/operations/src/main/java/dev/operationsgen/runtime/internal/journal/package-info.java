/** The journal's records, its file, and the state that they add up to. Not public API. */
@NullMarked
package dev.operationsgen.runtime.internal.journal;

import org.jspecify.annotations.NullMarked;
