/** The generator's workings. Not for users: anything here may change in any release. */
@NullMarked
package dev.operationsgen.core.internal;

import org.jspecify.annotations.NullMarked;
