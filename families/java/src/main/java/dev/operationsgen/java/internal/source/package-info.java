/** Java source as text: members, records, literals and Javadoc. */
@NullMarked
package dev.operationsgen.java.internal.source;

import org.jspecify.annotations.NullMarked;
