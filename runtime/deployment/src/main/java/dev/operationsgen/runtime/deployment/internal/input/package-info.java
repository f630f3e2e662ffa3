/** Values as people write them: variables, amounts, and all that is wrong with a file. */
@NullMarked
package dev.operationsgen.runtime.deployment.internal.input;

import org.jspecify.annotations.NullMarked;
