package dev.operationsgen.java.internal.source;

/**
 * A record's component, spelt.
 *
 * @param adder the call that adds it to its record's codec, up to the accessor that ends it
 * @param holdsList whether it has to be copied
 * @param doc may be empty
 */
public record Component(String name, String type, String adder, boolean holdsList, String doc) {
  public String declaration() {
    return type + " " + name;
  }
}
