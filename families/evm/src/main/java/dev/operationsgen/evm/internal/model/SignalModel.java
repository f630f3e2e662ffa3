package dev.operationsgen.evm.internal.model;

import dev.operationsgen.evm.internal.abi.Entry;

/** An event or a custom error. */
public record SignalModel(Entry entry, String constant, RecordModel record) {}
