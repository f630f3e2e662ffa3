/** Compares two ABIs. */
@NullMarked
package dev.operationsgen.evm.internal.diff;

import org.jspecify.annotations.NullMarked;
