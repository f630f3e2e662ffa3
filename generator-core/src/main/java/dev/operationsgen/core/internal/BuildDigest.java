package dev.operationsgen.core.internal;

import dev.operationsgen.core.ChainFamily;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Identifies a build of the generator by the checksums of its classes and templates. The standalone
 * jar and the Maven plugin of one build get the same digest, and so share a manifest.
 */
final class BuildDigest {
  private static final Map<Class<?>, String> KNOWN = new ConcurrentHashMap<>();

  private BuildDigest() {}

  static String of(ChainFamily family) {
    String digest = KNOWN.get(family.getClass());
    if (digest == null) {
      StringBuilder all = new StringBuilder(checksums(ChainFamily.class));
      for (Class<?> type = family.getClass();
          type != null && type != Object.class;
          type = type.getSuperclass()) {
        all.append(checksums(type));
      }
      digest = Digest.of(all.toString());
      KNOWN.put(family.getClass(), digest);
    }
    return digest;
  }

  /** Sums up the package of a class and those below it. */
  private static String checksums(Class<?> member) {
    String prefix = member.getPackageName().replace('.', '/') + "/";
    try {
      Path source = Path.of(member.getProtectionDomain().getCodeSource().getLocation().toURI());
      return (Files.isDirectory(source) ? inFolder(source, prefix) : inJar(source, prefix))
          .toString();
    } catch (IOException | URISyntaxException | RuntimeException e) {
      // A build that cannot be identified matches no manifest, so nothing stale is trusted.
      return UUID.randomUUID().toString();
    }
  }

  private static SortedMap<String, Long> inJar(Path jar, String prefix) throws IOException {
    SortedMap<String, Long> checksums = new TreeMap<>();
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        if (entry.getName().startsWith(prefix) && !entry.isDirectory()) {
          checksums.put(entry.getName(), entry.getCrc());
        }
      }
    }
    return checksums;
  }

  private static SortedMap<String, Long> inFolder(Path root, String prefix) throws IOException {
    SortedMap<String, Long> checksums = new TreeMap<>();
    try (Stream<Path> paths = Files.walk(root.resolve(prefix))) {
      for (Path file : paths.filter(Files::isRegularFile).toList()) {
        CRC32 crc = new CRC32();
        crc.update(Files.readAllBytes(file));
        checksums.put(PathText.relative(root, file), crc.getValue());
      }
    }
    return checksums;
  }
}
