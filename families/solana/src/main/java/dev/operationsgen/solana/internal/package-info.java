/** The Solana family: Java operations from Anchor IDLs. */
@NullMarked
package dev.operationsgen.solana.internal;

import org.jspecify.annotations.NullMarked;
