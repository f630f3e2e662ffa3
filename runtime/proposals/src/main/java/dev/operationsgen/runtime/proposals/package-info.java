/**
 * Carries prepared writes through a multisig: MCMS proposals, Safe batches and timelock operations.
 */
@NullMarked
package dev.operationsgen.runtime.proposals;

import org.jspecify.annotations.NullMarked;
