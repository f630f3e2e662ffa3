/** Submits the source of deployed contracts to Sourcify, Etherscan and Blockscout. */
@NullMarked
package dev.operationsgen.runtime.deployment.internal.verify;

import org.jspecify.annotations.NullMarked;
