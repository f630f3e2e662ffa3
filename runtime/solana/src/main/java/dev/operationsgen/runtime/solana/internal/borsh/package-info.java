/** The buffers that codecs write to and read from, and their side that users are not promised. */
@NullMarked
package dev.operationsgen.runtime.solana.internal.borsh;

import org.jspecify.annotations.NullMarked;
