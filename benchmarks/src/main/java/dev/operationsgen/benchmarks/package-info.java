/** Speed and memory, each measured beside a peer in one run. Started by {@code benchmarks/run}. */
@NullMarked
package dev.operationsgen.benchmarks;

import org.jspecify.annotations.NullMarked;
