/** What one step of a pipeline executes, and what it notes in its journal. */
@NullMarked
package dev.operationsgen.runtime.deployment.internal.script;

import org.jspecify.annotations.NullMarked;
