/** How far an environment is, from its journals and its chains. */
@NullMarked
package dev.operationsgen.runtime.deployment.internal.status;

import org.jspecify.annotations.NullMarked;
