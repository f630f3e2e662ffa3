/** Encrypted keys, in the Web3 Secret Storage format. */
@NullMarked
package dev.operationsgen.runtime.evm.internal.keys;

import org.jspecify.annotations.NullMarked;
