/** Turns the model into source, with one emitter per concept. */
@NullMarked
package dev.operationsgen.evm.internal.emit;

import org.jspecify.annotations.NullMarked;
