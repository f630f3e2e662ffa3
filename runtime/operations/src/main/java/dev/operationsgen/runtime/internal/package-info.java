/** Version numbers and warnings, which all of the runtime shares. Not public API. */
@NullMarked
package dev.operationsgen.runtime.internal;

import org.jspecify.annotations.NullMarked;
