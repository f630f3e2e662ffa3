/** Decides what becomes of each step of a run. Start at {@code Rules}. Not public API. */
@NullMarked
package dev.operationsgen.runtime.internal.engine;

import org.jspecify.annotations.NullMarked;
