/** Web services that are not nodes. */
@NullMarked
package dev.operationsgen.runtime.evm.internal.web;

import org.jspecify.annotations.NullMarked;
