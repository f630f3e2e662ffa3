/** Runs the steps of a pipeline: on forks for a plan, and on the chains as that was approved. */
@NullMarked
package dev.operationsgen.runtime.deployment.internal.run;

import org.jspecify.annotations.NullMarked;
