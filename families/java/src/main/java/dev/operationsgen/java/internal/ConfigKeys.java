package dev.operationsgen.java.internal;

import dev.operationsgen.core.ConfigNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the keys that mean the same in every family's config. */
public final class ConfigKeys {
  private static final Pattern VERSION =
      Pattern.compile("v?\\d{1,18}(\\.\\d{1,18}){0,2}(-[0-9A-Za-z.-]+)?(\\+[0-9A-Za-z.-]+)?");
  public static final int LONGEST_NAME = 120;

  private ConfigKeys() {}

  /** Returns a version's folder, unless {@code version_path} names one. */
  public static String folderOf(String version) {
    return (version.startsWith("v") ? "" : "v") + version.replace('.', '_');
  }

  /** Returns the package of a generated class. */
  public static String packageOf(String prefix, String versionPath, String packageName) {
    return (prefix.isEmpty() ? "" : prefix + ".")
        + JavaNames.packageSegment(versionPath)
        + ".operations."
        + JavaNames.packageSegment(packageName);
  }

  /** Returns what an operation's id begins with. */
  public static String idPrefix(String packageName) {
    return Words.snake(packageName).replace('_', '-') + ":";
  }

  /** Returns whether an item of {@code functions} has the form of one, and reports it if not. */
  public static boolean isFunction(ConfigNode entry) {
    if (!entry.isMapping()) {
      entry.error("a function is written as '- name: " + entry.text().orElse("...") + "'");
    }
    return entry.isMapping();
  }

  /** Returns whether it is a name of a language's, or a pattern, and reports it if not. */
  public static boolean isContractName(ConfigNode node, String name, String language) {
    boolean isValid =
        Words.isIdentifier(name.replace('*', 'x').replace('?', 'x'))
            && name.length() <= LONGEST_NAME;
    if (!isValid && node.text().isPresent()) {
      node.error(
          "contract_name '"
              + name
              + "' is not a "
              + language
              + " name of at most "
              + LONGEST_NAME
              + " characters, nor a pattern");
    }
    return isValid;
  }

  public static List<String> versions(ConfigNode node) {
    List<String> versions = new ArrayList<>();
    if (node.isPresent() && node.oneOrMore().isEmpty()) {
      node.error("'version' cannot be an empty list");
    }
    for (ConfigNode item : node.oneOrMore()) {
      Optional<String> version = item.required().text();
      if (version.isEmpty()) {
        continue;
      }
      if (version.get().length() > LONGEST_NAME || !VERSION.matcher(version.get()).matches()) {
        item.error(
            "version '"
                + version.get()
                + "' is not a version such as \"1.6.0\"; to name a folder, use version_path");
      } else if (versions.contains(version.get())) {
        item.error("version '" + version.get() + "' is listed twice");
      } else {
        versions.add(version.get());
      }
    }
    return versions;
  }

  public static boolean isSegment(ConfigNode node, String key, Optional<String> value) {
    if (value.isEmpty()) {
      return !node.isPresent();
    }
    String text = value.get();
    boolean single =
        !text.isBlank()
            && !text.equals(".")
            && !text.contains("..")
            && text.length() <= LONGEST_NAME;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      single &= c != '/' && c != '\\' && c != ':' && !Character.isISOControl(c);
    }
    if (!single) {
      node.error(
          key
              + " '"
              + text
              + "' must be a single folder name: not empty or absolute, and without a separator or"
              + " '..'");
    }
    return single;
  }

  public static boolean omitDeploy(ConfigNode entry) {
    Optional<Boolean> current = entry.get("omit_deploy").flag();
    Optional<Boolean> older = entry.get("no_deployment").flag();
    if (current.isPresent() && older.isPresent() && !current.equals(older)) {
      entry
          .get("no_deployment")
          .error(
              "'no_deployment' is the older spelling of 'omit_deploy', and the two disagree; keep"
                  + " one");
    }
    return current.orElse(older.orElse(false));
  }

  public static boolean addPaths(ConfigNode node, List<Path> paths) {
    boolean valid = true;
    for (ConfigNode item : node.oneOrMore()) {
      Optional<Path> path = item.required().path();
      valid &= path.isPresent() && paths.add(path.get());
    }
    return valid;
  }

  public static String javaPackage(ConfigNode output) {
    ConfigNode node = output.get("java_package");
    String name = node.text().orElse("");
    if (name.isEmpty()) {
      return "";
    }
    for (String segment : name.split("\\.", -1)) {
      if (!JavaNames.isLegal(segment)) {
        node.error(
            "java_package '"
                + name
                + "' is not a Java package name: '"
                + segment
                + "' is not a legal part of one");
        return "";
      }
    }
    if ((name + ".").startsWith("java.")) {
      node.error(
          "java_package '" + name + "' belongs to the JDK, which would not load its classes");
    }
    return name;
  }

  public static Optional<String> alias(ConfigNode node) {
    Optional<String> alias = node.text();
    if (alias.isPresent()
        && (!JavaNames.isLegal(alias.get()) || alias.get().length() > JsonLimits.NAME_LENGTH)) {
      node.error("alias '" + alias.get() + "' is not a legal Java method name");
      return Optional.empty();
    }
    return alias;
  }
}
