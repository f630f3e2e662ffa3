package dev.operationsgen.evm.internal.model;

import java.util.List;
import java.util.Optional;

/**
 * The inputs or outputs of a function.
 *
 * @param fields named as a method's parameters
 * @param record present where there are several
 */
public record Parameters(List<Field> fields, Optional<RecordModel> record) {}
