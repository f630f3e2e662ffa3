/** Local anvil nodes: for tests, rehearsals, and the forks on which a plan runs. */
@NullMarked
package dev.operationsgen.runtime.evm.internal.anvil;

import org.jspecify.annotations.NullMarked;
