/** Solana: keys, Borsh, messages, and the calls that generated code makes. */
@NullMarked
package dev.operationsgen.runtime.solana;

import org.jspecify.annotations.NullMarked;
