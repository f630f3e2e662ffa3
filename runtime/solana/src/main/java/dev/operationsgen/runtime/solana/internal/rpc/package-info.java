/** Requests to a cluster's nodes. */
@NullMarked
package dev.operationsgen.runtime.solana.internal.rpc;

import org.jspecify.annotations.NullMarked;
