/** An environment's folder: its file, its journals and their lock, and its chains. */
@NullMarked
package dev.operationsgen.runtime.deployment.internal.folder;

import org.jspecify.annotations.NullMarked;
