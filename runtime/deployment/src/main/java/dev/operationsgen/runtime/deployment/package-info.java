/** What is deployed where, and changes to it: stores, environments, changesets and views. */
@NullMarked
package dev.operationsgen.runtime.deployment;

import org.jspecify.annotations.NullMarked;
