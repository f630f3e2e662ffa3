/** Chainlink nodes and their jobs, as a Job Distributor keeps them. */
@NullMarked
package dev.operationsgen.runtime.deployment.offchain;

import org.jspecify.annotations.NullMarked;
