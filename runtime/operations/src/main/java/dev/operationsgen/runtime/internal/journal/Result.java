package dev.operationsgen.runtime.internal.journal;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a decision needs of a {@link JournalRecord.Done}, whose report is parsed again on demand.
 *
 * @param position its place among the journal's records
 */
public record Result(
    long position,
    boolean forced,
    boolean hasChildren,
    @Nullable String captures,
    @Nullable List<String> writes,
    Supplier<StoredReport> report) {}
