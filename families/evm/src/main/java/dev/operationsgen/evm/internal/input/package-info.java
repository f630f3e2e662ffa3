/** Finds and reads ABIs, bytecode and compiler output. */
@NullMarked
package dev.operationsgen.evm.internal.input;

import org.jspecify.annotations.NullMarked;
