/** What multisigs and timelocks show of a proposal, and the names of its calls. */
@NullMarked
package dev.operationsgen.runtime.proposals.internal;

import org.jspecify.annotations.NullMarked;
