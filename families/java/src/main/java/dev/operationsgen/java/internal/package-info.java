/**
 * What every family needs: its input as JSON with positions, the keys that all configs share, and
 * names.
 */
@NullMarked
package dev.operationsgen.java.internal;

import org.jspecify.annotations.NullMarked;
