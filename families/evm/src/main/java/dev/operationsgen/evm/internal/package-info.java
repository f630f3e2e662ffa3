/** The EVM family: config, inputs, ABI, model, source. Not for users. */
@NullMarked
package dev.operationsgen.evm.internal;

import org.jspecify.annotations.NullMarked;
