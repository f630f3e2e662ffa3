package dev.operationsgen.it.release;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.operationsgen.it.support.Project;
import java.io.IOException;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final String OURS = "dev.operationsgen.";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/integration-tests/"))
          .importPackages(
              Stream.of("core", "java", "evm", "solana", "cli", "maven", "runtime")
                  .map(OURS::concat)
                  .toList());

  @Test
  void importsRunOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("adapters")
        .definedBy(OURS + "cli..", OURS + "maven..")
        .layer("core")
        .definedBy(OURS + "core..")
        .layer("family")
        .definedBy(OURS + "evm..")
        .layer("solana family")
        .definedBy(OURS + "solana..")
        .layer("java")
        .definedBy(OURS + "java..")
        .layer("solana")
        .definedBy(OURS + "runtime.solana..")
        .layer("operations")
        .definedBy(OURS + "runtime", OURS + "runtime.internal..")
        .layer("evm")
        .definedBy(OURS + "runtime.evm..")
        .layer("proposals")
        .definedBy(OURS + "runtime.proposals..")
        .layer("deployment")
        .definedBy(OURS + "runtime.deployment..")
        .layer("testing")
        .definedBy(OURS + "runtime.testing..")
        .layer("console")
        .definedBy(OURS + "runtime.console..")
        .layer("jobs")
        .definedBy(OURS + "runtime.jobs..")
        .whereLayer("jobs")
        .mayOnlyAccessLayers("operations", "evm", "deployment")
        .whereLayer("console")
        .mayOnlyAccessLayers("operations", "evm", "solana", "proposals", "deployment")
        .whereLayer("adapters")
        .mayOnlyAccessLayers("core")
        .whereLayer("family")
        .mayOnlyAccessLayers("core", "java")
        .whereLayer("solana family")
        .mayOnlyAccessLayers("core", "java")
        .whereLayer("java")
        .mayOnlyAccessLayers("core")
        .whereLayer("solana")
        .mayOnlyAccessLayers("operations")
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("operations")
        .mayNotAccessAnyLayer()
        .whereLayer("evm")
        .mayOnlyAccessLayers("operations")
        .whereLayer("proposals")
        .mayOnlyAccessLayers("operations", "evm")
        .whereLayer("deployment")
        .mayOnlyAccessLayers("operations", "evm", "solana", "proposals")
        .whereLayer("testing")
        .mayOnlyAccessLayers("operations", "evm", "solana", "proposals", "deployment")
        .check(CLASSES);
  }

  @Test
  void aFamilyNeedsOnlyThePublicCoreAndTheJournalNoChainLibrary() {
    noClasses()
        .that()
        .resideInAnyPackage(OURS + "evm..", OURS + "solana..", OURS + "java..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(OURS + "core.internal..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAnyPackage(OURS + "runtime", OURS + "runtime.internal..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.web3j..", "com.esaulpaugh..")
        .check(CLASSES);
  }

  @Test
  void publicSignaturesNameNoIncidentalLibraryAndNothingInternal() {
    Set<String> named = new TreeSet<>();
    for (JavaClass type : CLASSES) {
      if (isPublic(type)) {
        type.getMembers().stream()
            .filter(
                member ->
                    member.getModifiers().contains(JavaModifier.PUBLIC)
                        && !member.getModifiers().contains(JavaModifier.SYNTHETIC))
            .flatMap(member -> member.getAllInvolvedRawTypes().stream())
            .map(JavaClass::getBaseComponentType)
            .filter(
                used ->
                    !used.isPrimitive()
                        && !used.getName().startsWith("java.")
                        && !(used.getName().startsWith(OURS) && isPublic(used)))
            .forEach(used -> named.add(used.getSimpleName()));
      }
    }
    assertThat(named)
        .containsExactly(
            "JsonNode", "Credentials", "Web3jService", "ExtensionContext", "ParameterContext");
  }

  @Test
  void oneFileCanImportEveryPublicTypeOfTheRuntime() {
    assertThat(
            CLASSES.stream()
                .filter(type -> type.getName().startsWith(OURS + "runtime."))
                .filter(type -> type.isTopLevelClass() && isPublic(type))
                .map(JavaClass::getSimpleName)
                .toList())
        .containsNoDuplicates();
  }

  private static boolean isPublic(JavaClass type) {
    return !type.getName().contains(".internal.")
        && type.getModifiers().contains(JavaModifier.PUBLIC)
        && type.getEnclosingClass().map(ArchitectureTest::isPublic).orElse(true);
  }

  @Test
  void theEngineNamesNoFamily() throws IOException {
    Project.texts(
            Project.ROOT.resolve(
                "runtime/operations/src/main/java/dev/operationsgen/runtime/internal/engine"),
            ".java")
        .forEach(
            (file, text) ->
                assertWithMessage(file).that(text).doesNotContainMatch("\"[\\w.]*(evm|solana)\\."));
  }

  @Test
  void onlyTheJobsModuleCarriesGrpcAndOnlyTheCommandsPicocli() {
    noClasses()
        .that()
        .resideOutsideOfPackage(OURS + "runtime.jobs..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.grpc..", "com.google.protobuf..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideOutsideOfPackages(OURS + "cli..", OURS + "runtime.console..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("picocli..")
        .check(CLASSES);
  }

  @Test
  void everyPackageStatesItsSubject() {
    assertThat(
            CLASSES.stream()
                .map(JavaClass::getPackageName)
                .distinct()
                .filter(name -> !CLASSES.contain(name + ".package-info"))
                .toList())
        .isEmpty();
  }
}
