/** Values as JSON, and users' JSON and YAML files with their lines. Not public API. */
@NullMarked
package dev.operationsgen.runtime.internal.json;

import org.jspecify.annotations.NullMarked;
