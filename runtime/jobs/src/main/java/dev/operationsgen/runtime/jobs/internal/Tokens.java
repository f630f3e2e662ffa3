package dev.operationsgen.runtime.jobs.internal;

import java.util.Optional;

/** Where the bearer token of each call comes from. */
interface Tokens {
  Optional<String> current();

  /** Notes that the service has refused a token, and returns whether another can be had. */
  boolean refused(String token);

  /** Takes all secrets out of a service's words, which may echo a request. */
  String redact(String words);

  static String checked(String token) {
    String bare = token.strip().replaceFirst("^(?i)Bearer +", "");
    if (!bare.matches("\\p{Graph}+")) {
      throw new IllegalArgumentException(
          "the Job Distributor's token is empty, or has characters that no token has");
    }
    return bare;
  }

  /** One token, or none. */
  record Fixed(Optional<String> current) implements Tokens {
    @Override
    public boolean refused(String token) {
      return false;
    }

    @Override
    public String redact(String words) {
      return current.map(token -> words.replace(token, "***")).orElse(words);
    }

    @Override
    public String toString() {
      return "Fixed";
    }
  }
}
