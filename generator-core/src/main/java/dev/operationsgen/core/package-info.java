/**
 * The generator's entry point, {@link dev.operationsgen.core.OperationsGen}, and what a chain
 * family implements.
 */
@NullMarked
package dev.operationsgen.core;

import org.jspecify.annotations.NullMarked;
