/** Pipeline files, read and checked without any chain. */
@NullMarked
package dev.operationsgen.runtime.deployment.internal.pipeline;

import org.jspecify.annotations.NullMarked;
