/** A Job Distributor under a journal, in memory, and copied for a plan. */
@NullMarked
package dev.operationsgen.runtime.deployment.internal.offchain;

import org.jspecify.annotations.NullMarked;
