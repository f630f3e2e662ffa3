package dev.operationsgen.runtime.deployment.internal.offchain;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.deployment.offchain.JobDistributorException;
import dev.operationsgen.runtime.internal.Printable;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;

/** Reads what has to be known of a job's spec. */
public final class Specs {
  private static final String ID = "externalJobID";

  /** A spec that no distributor would take. */
  public static final class Invalid extends JobDistributorException {
    private static final long serialVersionUID = 1L;

    /** 0 where the spec is wrong as a whole. */
    public final int line;

    public final String why;

    private Invalid(int line, String why) {
      super("the job's spec " + why + (line == 0 ? "" : ", in line " + line));
      this.line = line;
      this.why = why;
    }
  }

  private Specs() {}

  /** Returns the id that names the job, in lower case. */
  public static String uuidOf(String spec) {
    return uuidAsWritten(spec).toLowerCase(Locale.ROOT);
  }

  public static String checked(String spec) {
    uuidAsWritten(spec);
    return spec;
  }

  /** A distributor may keep the id as it is written, or as a UUID. */
  static List<String> spellingsOfUuid(String spec) {
    String written = uuidAsWritten(spec);
    return Stream.of(written.toLowerCase(Locale.ROOT), written).distinct().toList();
  }

  private static String uuidAsWritten(String spec) {
    TomlParseResult toml = parse(spec);
    List<String> keys = toml.keySet().stream().filter(ID::equalsIgnoreCase).toList();
    if (keys.size() != 1) {
      throw new Invalid(
          0, "needs one " + ID + " above its first table: a UUID that names the job for good");
    }
    if (!(toml.get(keys.get(0)) instanceof String id)
        || !id.matches("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}")) {
      throw new Invalid(
          requireNonNull(toml.inputPositionOf(keys.get(0))).line(),
          "has an " + ID + " that is not a UUID in quotes");
    }
    return id;
  }

  /** Returns the job's name for a person, or the empty text. Others' specs need not be sound. */
  public static String nameOf(String spec) {
    try {
      return parse(spec).get("name") instanceof String name ? name : "";
    } catch (Invalid e) {
      return "";
    }
  }

  private static TomlParseResult parse(String spec) {
    TomlParseResult toml;
    try {
      toml = Toml.parse(spec);
    } catch (StackOverflowError e) {
      throw new Invalid(0, "is nested too deeply");
    }
    if (toml.hasErrors()) {
      TomlParseError first = toml.errors().get(0);
      throw new Invalid(
          first.position().line(),
          "is not TOML: " + Printable.shortened(String.valueOf(first.getMessage()), 200));
    }
    return toml;
  }
}
