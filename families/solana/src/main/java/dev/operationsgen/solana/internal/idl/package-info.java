/** An IDL, read from either of Anchor's formats. */
@NullMarked
package dev.operationsgen.solana.internal.idl;

import org.jspecify.annotations.NullMarked;
