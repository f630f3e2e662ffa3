/** What the runtime's modules share. Not for users: anything here may change in any release. */
@NullMarked
package dev.operationsgen.runtime.internal;

import org.jspecify.annotations.NullMarked;
