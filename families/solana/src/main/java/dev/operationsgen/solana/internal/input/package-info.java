/** Finds IDLs and binaries. */
@NullMarked
package dev.operationsgen.solana.internal.input;

import org.jspecify.annotations.NullMarked;
