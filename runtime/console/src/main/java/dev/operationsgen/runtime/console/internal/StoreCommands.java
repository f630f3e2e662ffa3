package dev.operationsgen.runtime.console.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.operationsgen.runtime.AddressRef;
import dev.operationsgen.runtime.deployment.AddressQuery;
import dev.operationsgen.runtime.deployment.View;
import dev.operationsgen.runtime.deployment.internal.calls.ClassPath;
import dev.operationsgen.runtime.deployment.internal.folder.ChainEntry;
import dev.operationsgen.runtime.deployment.internal.folder.Site;
import dev.operationsgen.runtime.deployment.internal.folder.Stores;
import dev.operationsgen.runtime.deployment.internal.report.Reports;
import dev.operationsgen.runtime.deployment.internal.report.Sheet;
import dev.operationsgen.runtime.internal.json.Document;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** {@code addresses} and {@code view}. */
record StoreCommands(Context context, Site site) {
  static ChainEntry chain(Site site, String word) {
    return site.file()
        .chain(word)
        .orElseThrow(() -> new IllegalArgumentException(site.file().noSuchChain(word)));
  }

  Verdict addresses() {
    AddressQuery all = site.reading(List.of()).dataStore().addresses();
    List<AddressRef> refs =
        context
            .typed
            .one(Flag.CHAIN)
            .map(word -> all.on(chain(site, word).selector()))
            .orElse(all)
            .list();
    Sheet sheet = new Sheet();
    refs.stream()
        .collect(
            Collectors.groupingBy(
                AddressRef::chainSelector, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (chain, own) -> {
              sheet.heading("Chain " + site.file().nameOf(chain));
              own.forEach(
                  ref ->
                      sheet.line(
                          2,
                          ref.address()
                              + "  "
                              + ref.typeAndVersion()
                              + (ref.qualifier().isEmpty() ? "" : " '" + ref.qualifier() + "'")));
            });
    context.show(refs.isEmpty() ? sheet.line(0, "The datastore has no addresses.") : sheet);
    return Verdict.of(true, Reports.objects(Reports.object(), "addresses", refs, this::toJson));
  }

  private JsonNode toJson(AddressRef ref) {
    ObjectNode json =
        Reports.object()
            .put("chain", site.file().nameOf(ref.chainSelector()))
            .put("selector", ref.chainSelector().toString())
            .put("address", ref.address())
            .put("type", ref.type())
            .put("version", ref.version())
            .put("qualifier", ref.qualifier());
    return Reports.strings(json, "labels", ref.labels());
  }

  Verdict view() {
    ClassPath classes = context.project.classPath();
    List<String> names =
        context.typed.operands().isEmpty()
            ? classes.implementing(View.class)
            : context.typed.operands();
    if (names.size() > 1) {
      throw new UsageException("name one of the views: " + String.join(", ", names));
    }
    View view =
        names.isEmpty()
            ? environment -> Map.of("addresses", environment.dataStore().addresses().list())
            : ClassPath.create(classes.constructorOf(names.get(0), View.class));
    Path file =
        Stores.saveView(
            site.file().folder(),
            view,
            site.reading(names.isEmpty() ? List.of() : site.file().chains()));
    context.show(new Sheet().line(0, "Wrote " + file));
    return Verdict.of(
        true,
        Reports.object()
            .put("file", file.toString())
            .set("state", Document.readJson(file).root().json()));
  }
}
