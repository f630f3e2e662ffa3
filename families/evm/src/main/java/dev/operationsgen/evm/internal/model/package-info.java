/** What a generated class holds. Every Java name and type is decided here. */
@NullMarked
package dev.operationsgen.evm.internal.model;

import org.jspecify.annotations.NullMarked;
