/** The gRPC client of Chainlink's Job Distributor. */
@NullMarked
package dev.operationsgen.runtime.jobs;

import org.jspecify.annotations.NullMarked;
