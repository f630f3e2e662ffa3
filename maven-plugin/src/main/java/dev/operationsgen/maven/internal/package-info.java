/** The Maven plugin. Its goals and parameters are promised to users; its classes are not. */
@NullMarked
package dev.operationsgen.maven.internal;

import org.jspecify.annotations.NullMarked;
