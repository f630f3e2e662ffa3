/** Installs and runs the programs that stand in for a chain. */
@NullMarked
package dev.operationsgen.runtime.internal.tools;

import org.jspecify.annotations.NullMarked;
