/** Generated operations, called by name with values from a file. */
@NullMarked
package dev.operationsgen.runtime.deployment.internal.calls;

import org.jspecify.annotations.NullMarked;
