/** An ABI as values. Type strings are parsed here and nowhere else. */
@NullMarked
package dev.operationsgen.evm.internal.abi;

import org.jspecify.annotations.NullMarked;
