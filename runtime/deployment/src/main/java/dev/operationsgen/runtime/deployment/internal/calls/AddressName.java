package dev.operationsgen.runtime.deployment.internal.calls;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.runtime.ChainSelector;
import dev.operationsgen.runtime.deployment.AddressQuery;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.internal.input.Variables;
import dev.operationsgen.runtime.internal.Versions;
import java.util.NoSuchElementException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What follows {@code address:} in a variable: a type, and perhaps a version and a qualifier. */
public record AddressName(String type, @Nullable String version, @Nullable String qualifier) {
  private static final Pattern FORM = Pattern.compile("(?s)([^@/]+)(?:@([^/]+))?(?:/(.*))?");

  /** Throws {@link IllegalArgumentException} if the variable has another form. */
  public static AddressName of(String variable) {
    Matcher parts = FORM.matcher(variable.substring(Variables.ADDRESS.length()));
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "an address is ${address:Type}, ${address:Type/qualifier} or ${address:Type@1.0.0}");
    }
    String version = parts.group(2) == null ? null : Versions.normalize(parts.group(2));
    return new AddressName(requireNonNull(parts.group(1)), version, parts.group(3));
  }

  String variable() {
    return Variables.ADDRESS
        + type
        + (version == null ? "" : "@" + version)
        + (qualifier == null ? "" : "/" + qualifier);
  }

  String findIn(DataStore store, ChainSelector chain) {
    AddressQuery query = store.addresses().on(chain).type(type);
    query = version == null ? query : query.version(version);
    query = qualifier == null ? query : query.qualifier(qualifier);
    try {
      return query.one().address();
    } catch (NoSuchElementException e) {
      throw new IllegalArgumentException(
          e.getMessage()
              + (query.list().isEmpty()
                  ? ""
                  : "\nName one by its qualifier or version; the empty qualifier is ${address:"
                      + type
                      + "/}"),
          e);
    }
  }
}
