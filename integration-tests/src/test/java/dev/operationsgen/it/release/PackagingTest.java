package dev.operationsgen.it.release;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.it.support.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackagingTest {
  /**
   * A library is known by the first part of its packages, or the first two of a reversed domain.
   */
  private static final Pattern LIBRARY = Pattern.compile("((?:com|org|io)/[^/]+|[^/]+)/.*\\.class");

  private static String text(JarFile jar, String name) throws IOException {
    return new String(jar.getInputStream(jar.getEntry("META-INF/" + name)).readAllBytes(), UTF_8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cli/target/operations-gen.jar", "runtime/console/target/operations.jar"})
  void aCommandsJarHasANoticeForEveryLibraryInIt(String path) throws IOException {
    try (JarFile jar = new JarFile(Project.ROOT.resolve(path).toFile())) {
      String notices = text(jar, "THIRD-PARTY-NOTICES.txt");
      jar.stream()
          .map(entry -> LIBRARY.matcher(entry.getName()))
          .filter(Matcher::matches)
          .map(found -> found.group(1).replace('/', '.'))
          .filter(library -> !library.equals("dev"))
          .distinct()
          .forEach(library -> assertThat(notices).contains(" " + library));
      assertThat(text(jar, "LICENSE")).contains("Apache License");
      assertThat(text(jar, "LICENSE-operations-gen"))
          .isEqualTo(Files.readString(Project.ROOT.resolve("LICENSE")));
    }
  }

  @Test
  void theBomHasEveryLibrary() throws IOException {
    List<String> libraries = new ArrayList<>();
    for (String module : within("module", "pom.xml")) {
      if (module.matches("generator-core|families/.*|runtime/.*")) {
        libraries.add(within("artifactId", module + "/pom.xml").get(1));
      }
    }
    assertThat(libraries).contains("operations-runtime-evm");
    assertThat(within("artifactId", "bom/pom.xml")).containsAtLeastElementsIn(libraries);
  }

  private static List<String> within(String element, String pom) throws IOException {
    return Pattern.compile("<" + element + ">(.*?)<")
        .matcher(Files.readString(Project.ROOT.resolve(pom)))
        .results()
        .map(found -> found.group(1))
        .toList();
  }
}
