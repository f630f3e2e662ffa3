package dev.operationsgen.solana.internal.model;

import dev.operationsgen.java.internal.source.RecordForm;
import dev.operationsgen.solana.internal.idl.Idl;
import java.util.List;

/** A type inside the generated class. Its summary is Javadoc. */
public sealed interface Declaration {
  String name();

  /** Returns its records: itself, its variants, or none. */
  List<Struct> structs();

  /** A component, under its names in the IDL and in Java. */
  record Field(String idlName, String name, Shape shape, String doc) {}

  /** A record. */
  record Struct(
      String name,
      String summary,
      List<String> docs,
      List<Field> fields,
      Idl.Memory memory,
      RecordForm form)
      implements Declaration {
    @Override
    public List<Struct> structs() {
      return List.of(this);
    }
  }

  /** An enum whose variants have no data. */
  record Plain(
      String name,
      String summary,
      List<String> docs,
      List<String> idlNames,
      List<String> constants,
      boolean isWideInMemory)
      implements Declaration {
    @Override
    public List<Struct> structs() {
      return List.of();
    }
  }

  /** A sealed interface, with a record for each variant. */
  record Sealed(
      String name, String summary, List<String> docs, List<String> idlNames, List<Struct> structs)
      implements Declaration {}
}
