package dev.operationsgen.it.support;

import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.operationsgen.core.OperationsGen;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import javax.tools.JavaCompiler;
import javax.tools.ToolProvider;

/** Sources, compiled with every warning as an error, and loaded. */
public final class Compiled {
  private static final int BATCH = 300;

  /** What a family's runtime brings: generated code must need nothing else. */
  private static final Pattern RUNTIME =
      Pattern.compile(
          ".*(runtime/(operations|evm|solana)/target|operations-runtime(-evm|-solana)?-\\d|jackson-|jspecify|web3j|slf4j-api).*");

  private final Path classes;
  private final ClassLoader loader;

  private Compiled(Path classes) throws IOException {
    this.classes = classes;
    this.loader =
        new URLClassLoader(new URL[] {classes.toUri().toURL()}, Compiled.class.getClassLoader());
  }

  public static Compiled of(List<Path> generated, Path folder) throws IOException {
    Path classes = Files.createDirectories(folder.resolve("classes"));
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(RUNTIME.asMatchPredicate())
            .collect(joining(File.pathSeparator));
    List<Path> contracts = generated.stream().filter(Compiled::isContract).toList();
    List<List<Path>> batches = new ArrayList<>();
    batches.add(generated.stream().filter(file -> !isContract(file)).toList());
    for (int from = 0; from < contracts.size(); from += BATCH) {
      batches.add(contracts.subList(from, Math.min(contracts.size(), from + BATCH)));
    }
    batches.removeIf(List::isEmpty);
    for (List<Path> batch : batches) {
      compile(
          batch,
          classes,
          classPath + File.pathSeparator + classes,
          "-encoding",
          "US-ASCII",
          "-Xdoclint:all,-missing");
    }
    return new Compiled(classes);
  }

  public static boolean isContract(Path source) {
    return !source.getParent().getParent().endsWith("types");
  }

  /** Generates from a config, and compiles the result. */
  public static Compiled from(Path config) throws IOException {
    return of(OperationsGen.generate(config).files(), config.getParent());
  }

  /** Compiles a script of the test resources against these classes, and runs it. */
  public <T> void run(String script, T argument) throws IOException, ReflectiveOperationException {
    add(
        List.of(
            Project.ROOT.resolve(
                "integration-tests/src/test/resources/scripts/" + script + ".java")));
    @SuppressWarnings("unchecked")
    Consumer<T> consumer = (Consumer<T>) load(script).getConstructor().newInstance();
    consumer.accept(argument);
  }

  /** Compiles further sources, which may use all that the tests do. */
  public void add(List<Path> sources) {
    compile(
        sources,
        classes,
        classes + File.pathSeparator + System.getProperty("java.class.path"),
        "-encoding",
        "UTF-8",
        "-Xlint:-classfile,-path,-try");
  }

  public Path classes() {
    return classes;
  }

  public Class<?> load(String name) throws ClassNotFoundException {
    return loader.loadClass(name);
  }

  /** Loads the class of a generated file whose config has no java_package. */
  public Class<?> load(Path source) throws ClassNotFoundException {
    return load(
        source
            .subpath(source.getNameCount() - 4, source.getNameCount())
            .toString()
            .replace(File.separatorChar, '.')
            .replaceAll("\\.java$", ""));
  }

  public static Object constant(Field field) {
    try {
      return field.get(null);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static void compile(
      List<Path> sources, Path classes, String classPath, String... options) {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "--release",
                "17",
                "-Xlint:all",
                "-Werror",
                "-g",
                "-proc:none",
                "-d",
                classes.toString(),
                "-cp",
                classPath));
    arguments.addAll(List.of(options));
    sources.forEach(source -> arguments.add(source.toString()));
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    int exit = javac.run(null, output, output, arguments.toArray(String[]::new));
    assertWithMessage("javac said:\n%s", output.toString(UTF_8)).that(exit).isEqualTo(0);
  }
}
