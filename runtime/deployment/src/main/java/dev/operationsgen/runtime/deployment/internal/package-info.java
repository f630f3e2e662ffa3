/** Not for users: anything here may change in any release. */
@NullMarked
package dev.operationsgen.runtime.deployment.internal;

import org.jspecify.annotations.NullMarked;
