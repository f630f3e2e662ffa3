/**
 * What the other modules share with this one. Not for users: anything here may change in any
 * release.
 */
@NullMarked
package dev.operationsgen.runtime.evm.internal;

import org.jspecify.annotations.NullMarked;
