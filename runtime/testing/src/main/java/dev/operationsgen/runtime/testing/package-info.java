/** Local chains, and a runtime that tests changesets on them. */
@NullMarked
package dev.operationsgen.runtime.testing;

import org.jspecify.annotations.NullMarked;
