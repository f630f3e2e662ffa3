/** Carries prepared writes through a multisig: MCMS proposals and Safe batches. */
@NullMarked
package dev.operationsgen.runtime.proposals;

import org.jspecify.annotations.NullMarked;
