package dev.operationsgen.evm.internal.model;

/** A record or an enum. */
public sealed interface DeclarationModel permits RecordModel, EnumModel {
  String name();
}
