/** Reading text, writing so that a crash loses nothing, and locks. Not public API. */
@NullMarked
package dev.operationsgen.runtime.internal.files;

import org.jspecify.annotations.NullMarked;
