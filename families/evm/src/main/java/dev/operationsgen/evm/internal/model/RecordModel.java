package dev.operationsgen.evm.internal.model;

import java.util.List;

/**
 * A generated record.
 *
 * @param summary its Javadoc's first sentence, with {@code %s} for the subject
 * @param subject a name or a signature from the ABI
 * @param supertype the sealed interface that it implements; or empty
 * @param isWide whether Java's limit on parameters forbids a component for each field
 */
public record RecordModel(
    String name,
    String summary,
    String subject,
    List<String> notes,
    List<Field> fields,
    String supertype,
    boolean hasBuilder,
    boolean isWide)
    implements DeclarationModel {}
