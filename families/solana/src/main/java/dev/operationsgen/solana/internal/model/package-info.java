/** What a program's class holds, and under which names. */
@NullMarked
package dev.operationsgen.solana.internal.model;

import org.jspecify.annotations.NullMarked;
