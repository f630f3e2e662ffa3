/** What generated EVM code runs on: values, the ABI codec, chains, calls and their results. */
@NullMarked
package dev.operationsgen.runtime.evm;

import org.jspecify.annotations.NullMarked;
