/** Spells a model as Java. */
@NullMarked
package dev.operationsgen.solana.internal.emit;

import org.jspecify.annotations.NullMarked;
