/** Getting a signed write into a block at most once. Not for users. */
@NullMarked
package dev.operationsgen.runtime.evm.internal.send;

import org.jspecify.annotations.NullMarked;
