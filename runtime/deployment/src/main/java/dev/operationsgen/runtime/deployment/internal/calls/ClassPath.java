package dev.operationsgen.runtime.deployment.internal.calls;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.operationsgen.runtime.OperationException;
import dev.operationsgen.runtime.deployment.internal.input.Spelling;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** The user's compiled classes, by name. */
public final class ClassPath {
  private static final String SUFFIX = ".class";

  /** This library and those that it brings. Reading their classes would take seconds. */
  private static final Pattern LIBRARY =
      Pattern.compile(
          "(META-INF|dev/operationsgen/runtime|com/(fasterxml|esaulpaugh)|io/reactivex|kotlin|okhttp3|okio"
              + "|picocli|org/(bouncycastle|web3j|yaml|slf4j|junit))/.*");

  /** Their jars, as the launcher and Maven name them. Even listing those takes long. */
  private static final Pattern LIBRARY_JAR =
      Pattern.compile(
          ".*/(runtime/console/target/operations|(dev/operationsgen/operations-runtime[\\w-]*|com/(fasterxml|esaulpaugh|squareup/ok\\w+)"
              + "|io/reactivex|org/(bouncycastle|web3j|yaml|jetbrains/kotlin))(/[\\w.-]+)*/\\d[\\w.-]*/[\\w.-]+)\\.jar");

  /** A user's tests may read a pipeline many times in one process. */
  private static final Map<Path, Listing> JARS = new ConcurrentHashMap<>();

  private record Listing(long size, long modified, List<String> classes) {}

  private final ClassLoader loader;
  private @Nullable SortedSet<String> names;

  public ClassPath(ClassLoader loader) {
    this.loader = loader;
  }

  public ClassLoader loader() {
    return loader;
  }

  /** Returns the binary name of each class outside the libraries. */
  synchronized SortedSet<String> names() {
    if (names == null) {
      names =
          roots().stream()
              .filter(root -> !LIBRARY_JAR.matcher(root.toString()).matches())
              .flatMap(root -> classesIn(root).stream())
              .collect(Collectors.toCollection(TreeSet::new));
    }
    return names;
  }

  private Set<Path> roots() {
    Set<Path> roots = new LinkedHashSet<>();
    for (ClassLoader each = loader; each != null; each = each.getParent()) {
      if (each instanceof URLClassLoader listing) {
        Stream.of(listing.getURLs())
            .filter(url -> url.getProtocol().equals("file"))
            .forEach(url -> roots.add(Path.of(URI.create(url.toString().replace(" ", "%20")))));
      }
    }
    Stream.of(System.getProperty("java.class.path", "").split(File.pathSeparator, -1))
        .filter(entry -> !entry.isEmpty())
        .forEach(entry -> roots.add(Path.of(entry)));
    return roots;
  }

  private static List<String> classesIn(Path root) {
    File file = root.toFile();
    long size = file.length();
    long modified = file.lastModified();
    Listing known = JARS.get(root);
    if (known != null && known.size() == size && known.modified() == modified) {
      return known.classes();
    }
    List<String> classes =
        entries(root)
            .filter(name -> name.endsWith(SUFFIX) && !LIBRARY.matcher(name).matches())
            .map(name -> name.substring(0, name.length() - SUFFIX.length()).replace('/', '.'))
            .toList();
    if (file.isFile()) {
      JARS.put(root, new Listing(size, modified, classes));
    }
    return classes;
  }

  private static Stream<String> entries(Path root) {
    try {
      if (Files.isDirectory(root)) {
        try (Stream<Path> files = Files.walk(root, FileVisitOption.FOLLOW_LINKS)) {
          return files
              .map(file -> root.relativize(file).toString().replace('\\', '/'))
              .toList()
              .stream();
        }
      }
      try (ZipFile jar = new ZipFile(root.toFile())) {
        return jar.stream().map(ZipEntry::getName).toList().stream();
      }
    } catch (IOException | UncheckedIOException e) {
      // A class loader passes over such an entry too.
      return Stream.empty();
    }
  }

  /** Returns whether a class's file holds a text, which is much faster than loading it. */
  boolean mentions(String name, String text) {
    try (InputStream in = loader.getResourceAsStream(name.replace('.', '/') + SUFFIX)) {
      return in != null
          && new String(in.readAllBytes(), StandardCharsets.ISO_8859_1)
              .contains(new String(text.getBytes(UTF_8), StandardCharsets.ISO_8859_1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Loads a class without running any of it. A nested one may be named with dots. */
  public Optional<Class<?>> load(String name) {
    try {
      return Optional.of(Class.forName(name, false, loader));
    } catch (ClassNotFoundException | NoClassDefFoundError e) {
      int dot = name.lastIndexOf('.');
      return dot < 0 || name.length() > 500
          ? Optional.empty()
          : load(name.substring(0, dot) + "$" + name.substring(dot + 1));
    }
  }

  /** Returns the named classes that declare an interface and are not abstract. */
  public List<String> implementing(Class<?> type) {
    return names().stream()
        .filter(name -> mentions(name, type.getName().replace('.', '/')))
        .flatMap(name -> load(name).stream())
        .filter(type::isAssignableFrom)
        .filter(found -> !Modifier.isAbstract(found.getModifiers()))
        .map(Class::getCanonicalName)
        .filter(Objects::nonNull)
        .toList();
  }

  /**
   * Finds the constructor without parameters of a class that implements an interface.
   *
   * @throws IllegalArgumentException if there is none
   */
  public <T> Constructor<? extends T> constructorOf(String name, Class<T> type) {
    String kind = type.getSimpleName();
    Class<?> found =
        load(name)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "there is no class "
                            + name
                            + " on the class path"
                            + Spelling.hint(
                                name, implementing(type), "classes that implement " + kind)));
    if (!type.isAssignableFrom(found) || Modifier.isAbstract(found.getModifiers())) {
      throw new IllegalArgumentException(name + " is not a class that implements " + kind);
    }
    try {
      Constructor<? extends T> constructor = found.asSubclass(type).getDeclaredConstructor();
      constructor.setAccessible(true);
      return constructor;
    } catch (NoSuchMethodException e) {
      throw new IllegalArgumentException(name + " needs a constructor without parameters", e);
    }
  }

  public static <T> T create(Constructor<? extends T> constructor) {
    try {
      return constructor.newInstance();
    } catch (ReflectiveOperationException | ExceptionInInitializerError e) {
      throw new OperationException(
          "cannot make a "
              + constructor.getName()
              + ": "
              + Objects.requireNonNullElse(e.getCause(), e),
          e);
    }
  }
}
