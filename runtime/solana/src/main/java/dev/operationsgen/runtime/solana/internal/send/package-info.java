/** Signing a transaction, and following it until it has landed or is dead. */
@NullMarked
package dev.operationsgen.runtime.solana.internal.send;

import org.jspecify.annotations.NullMarked;
