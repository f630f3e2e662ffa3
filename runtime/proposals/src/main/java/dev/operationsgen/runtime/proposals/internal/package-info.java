/** How far a chain has come with a proposal. */
@NullMarked
package dev.operationsgen.runtime.proposals.internal;

import org.jspecify.annotations.NullMarked;
