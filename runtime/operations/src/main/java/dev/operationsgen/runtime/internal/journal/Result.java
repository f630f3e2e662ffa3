package dev.operationsgen.runtime.internal.journal;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a decision needs of a {@link JournalRecord.Done}, whose report is parsed again on demand.
 *
 * @param position its place among the journal's records
 * @param unsettled the writes whose unknown outcome its handler has swallowed
 */
public record Result(
    long position,
    boolean forced,
    boolean hasChildren,
    @Nullable String captures,
    @Nullable List<String> writes,
    List<String> unsettled,
    Supplier<StoredReport> report) {}
