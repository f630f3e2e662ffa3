package dev.operationsgen.evm.internal.config;

import java.util.List;
import java.util.Locale;

/** The values of {@code access}. */
public enum AccessRule {
  PUBLIC,
  OWNER,
  ROLE,
  AUTHORIZED,
  WORKFLOWS_OWNER,
  AUTO,
  PRIVATE;

  /** A role that is given by its 32 bytes. */
  public static final String ROLE_VALUE = "0x\\p{XDigit}{64}";

  static final List<String> SPELLINGS =
      List.of(
          "public",
          "owner",
          "role",
          "authorized",
          "authorized_callers",
          "workflows_owner",
          "auto",
          "private");

  static AccessRule of(String spelling) {
    return spelling.equals("authorized_callers")
        ? AUTHORIZED
        : valueOf(spelling.toUpperCase(Locale.ROOT));
  }

  public String spelling() {
    return name().toLowerCase(Locale.ROOT);
  }
}
