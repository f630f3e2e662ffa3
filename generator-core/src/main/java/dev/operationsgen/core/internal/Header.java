package dev.operationsgen.core.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;

/** The first line of every generated file, by which a file is known to be ours. */
public final class Header {
  static final String TEXT = Templates.read("header.txt");

  private Header() {}

  public static boolean starts(String text) {
    return text.startsWith(TEXT.strip());
  }

  static boolean isIn(Path file) {
    try (BufferedReader reader = new BufferedReader(TextDecoding.open(file))) {
      return TEXT.strip().equals(reader.readLine());
    } catch (IOException e) {
      return false;
    }
  }
}
