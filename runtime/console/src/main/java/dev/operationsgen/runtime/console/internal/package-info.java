/**
 * The command line of {@code operations}: its words, its terminal and one class for each group of
 * commands.
 */
@NullMarked
package dev.operationsgen.runtime.console.internal;

import org.jspecify.annotations.NullMarked;
