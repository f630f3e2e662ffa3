/** The entry point of the {@code operations} command. */
@NullMarked
package dev.operationsgen.runtime.console;

import org.jspecify.annotations.NullMarked;
