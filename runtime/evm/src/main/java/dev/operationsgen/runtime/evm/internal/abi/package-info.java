/** The buffers that ABI values are written to and read from. Not for users. */
@NullMarked
package dev.operationsgen.runtime.evm.internal.abi;

import org.jspecify.annotations.NullMarked;
