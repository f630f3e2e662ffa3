/** The distributor's messages, the channel that carries them, and its tokens. */
@NullMarked
package dev.operationsgen.runtime.jobs.internal;

import org.jspecify.annotations.NullMarked;
