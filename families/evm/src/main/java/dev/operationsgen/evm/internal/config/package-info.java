/** The family's part of the config, checked and with its defaults filled in. */
@NullMarked
package dev.operationsgen.evm.internal.config;

import org.jspecify.annotations.NullMarked;
