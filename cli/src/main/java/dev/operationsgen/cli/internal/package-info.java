/** The command line. Its flags are promised to users; its classes are not. */
@NullMarked
package dev.operationsgen.cli.internal;

import org.jspecify.annotations.NullMarked;
