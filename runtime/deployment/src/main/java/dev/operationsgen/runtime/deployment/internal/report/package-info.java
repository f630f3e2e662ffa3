/** Plans, states and progress as text, Markdown, Mermaid and JSON. */
@NullMarked
package dev.operationsgen.runtime.deployment.internal.report;

import org.jspecify.annotations.NullMarked;
