package dev.operationsgen.runtime.deployment.internal.calls;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.deployment.AddressQuery;
import dev.operationsgen.runtime.deployment.DataStore;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import dev.operationsgen.runtime.deployment.internal.input.Variables;
import dev.operationsgen.runtime.internal.Versions;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What follows {@code address:} in a variable: a type, and perhaps a version and a qualifier. */
public record AddressName(String type, @Nullable String version, @Nullable String qualifier) {
  private static final Pattern FORM = Pattern.compile("(?s)([^@/]+)(?:@([^/]+))?(?:/(.*))?");

  private static final int MOST_LISTED = 20;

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

  String findIn(DataStore store, ChainEntry chain) {
    AddressQuery onChain = store.addresses().on(chain.selector());
    AddressQuery query = onChain.type(type);
    List<AddressRef> ofType = query.list();
    query = version == null ? query : query.version(version);
    List<AddressRef> found = (qualifier == null ? query : query.qualifier(qualifier)).list();
    // After an upgrade, a proxy is there under each of its versions.
    if (found.stream()
            .map(
                ref ->
                    ref.address().startsWith("0x")
                        ? ref.address().toLowerCase(Locale.ROOT)
                        : ref.address())
            .distinct()
            .count()
        == 1) {
      return found.get(0).address();
    }
    String wanted = variable().substring(Variables.ADDRESS.length());
    if (ofType.isEmpty()) {
      List<String> types = onChain.list().stream().map(AddressRef::type).distinct().toList();
      throw new IllegalArgumentException(
          "the datastore has no "
              + wanted
              + " on "
              + chain
              + Spelling.hint(type, types, "types there"));
    }
    boolean hasVersions = ofType.stream().map(AddressRef::version).distinct().count() > 1;
    List<String> names =
        ofType.stream()
            .map(ref -> type + (hasVersions ? "@" + ref.version() : "") + "/" + ref.qualifier())
            .toList();
    throw new IllegalArgumentException(
        "the datastore has "
            + (found.isEmpty() ? "no " : found.size() + " of ")
            + wanted
            + " on "
            + chain
            + "; choose with 'qualifier', 'version' or ${address:...} among "
            + names.stream().limit(MOST_LISTED).collect(joining(", ")));
  }
}
