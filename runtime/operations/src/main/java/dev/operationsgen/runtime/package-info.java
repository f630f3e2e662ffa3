/**
 * Operations, and the {@link dev.operationsgen.runtime.Bundle} that executes, records and resumes
 * them.
 */
@NullMarked
package dev.operationsgen.runtime;

import org.jspecify.annotations.NullMarked;
