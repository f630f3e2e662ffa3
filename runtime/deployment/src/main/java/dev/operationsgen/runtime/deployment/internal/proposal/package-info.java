/** Takes a proposal's file to its end, in the environment whose chains it is for. */
@NullMarked
package dev.operationsgen.runtime.deployment.internal.proposal;

import org.jspecify.annotations.NullMarked;
