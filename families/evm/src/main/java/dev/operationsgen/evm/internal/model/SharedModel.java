package dev.operationsgen.evm.internal.model;

/** A struct or an enum with a file of its own. */
public record SharedModel(String javaPackage, DeclarationModel type) {
  public String path() {
    return javaPackage.replace('.', '/') + "/" + type.name() + ".java";
  }
}
