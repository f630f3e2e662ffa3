/** What Solana's public types are made of. */
@NullMarked
package dev.operationsgen.runtime.solana.internal;

import org.jspecify.annotations.NullMarked;
