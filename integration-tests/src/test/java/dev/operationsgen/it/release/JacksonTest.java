package dev.operationsgen.it.release;

import static com.google.common.truth.Truth.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.operationsgen.it.support.Project;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * web3j's Jackson may win in a user's project, so the build runs this and the stored formats once
 * more with that on the class path.
 */
@EnabledIfSystemProperty(named = "jackson.expected", matches = ".+")
class JacksonTest {
  private static final String JACKSON = "com.fasterxml.jackson";

  @Test
  void itHasEveryMemberThatTheRuntimeUses() {
    assertThat(
            Stream.of(Project.JSON.version(), Project.JSON.getFactory().version())
                .map(Object::toString)
                .distinct()
                .toList())
        .containsExactly(System.getProperty("jackson.expected"));
    List<JavaAccess<?>> uses =
        new ClassFileImporter()
            .importPackages("dev.operationsgen.runtime").stream()
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(use -> use.getTargetOwner().getPackageName().startsWith(JACKSON))
                .toList();
    assertThat(uses).isNotEmpty();
    assertThat(
            uses.stream()
                .filter(use -> use.getTarget().resolveMember().isEmpty())
                .map(JavaAccess::getDescription)
                .toList())
        .isEmpty();
  }
}
