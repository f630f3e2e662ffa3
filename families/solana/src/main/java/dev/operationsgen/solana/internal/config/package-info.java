/** The family's part of the config. */
@NullMarked
package dev.operationsgen.solana.internal.config;

import org.jspecify.annotations.NullMarked;
