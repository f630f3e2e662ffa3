/** Talking to nodes: requests, batches, and what their answers mean. Not for users. */
@NullMarked
package dev.operationsgen.runtime.evm.internal.rpc;

import org.jspecify.annotations.NullMarked;
