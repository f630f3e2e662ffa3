/** The upgradeable loader's instructions, accounts and buffers. */
@NullMarked
package dev.operationsgen.runtime.solana.internal.loader;

import org.jspecify.annotations.NullMarked;
