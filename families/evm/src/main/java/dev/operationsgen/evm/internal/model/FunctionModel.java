package dev.operationsgen.evm.internal.model;

import dev.operationsgen.evm.internal.abi.Entry;
import dev.operationsgen.evm.internal.abi.NatSpec;

/** A selected function, or a {@code receive} or {@code fallback}. */
public record FunctionModel(
    Entry entry,
    String method,
    String constant,
    String id,
    Parameters inputs,
    Parameters outputs,
    AccessModel access,
    NatSpec.Doc doc) {}
