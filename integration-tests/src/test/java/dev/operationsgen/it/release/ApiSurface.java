package dev.operationsgen.it.release;

import static java.util.stream.Collectors.joining;

import com.google.common.reflect.ClassPath;
import com.google.common.reflect.TypeToken;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.GenericDeclaration;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a program may rely on in our public types, as lines of text. A later release is compatible
 * if it has every line of an earlier one.
 */
final class ApiSurface {
  private static final Pattern LIBRARIES =
      Pattern.compile("dev\\.operationsgen\\.(core|runtime)\\..*");
  private static final Pattern PACKAGE =
      Pattern.compile("\\b(java|dev\\.operationsgen)(\\.[a-z]\\w*)+\\.");

  private ApiSurface() {}

  private static List<Class<?>> publicTypes() throws IOException {
    return ClassPath.from(ApiSurface.class.getClassLoader()).getAllClasses().stream()
        .filter(
            info ->
                LIBRARIES.matcher(info.getName()).matches()
                    && !info.getName().contains(".internal."))
        .<Class<?>>map(ClassPath.ClassInfo::load)
        .filter(ApiSurface::isPublic)
        .sorted(Comparator.comparing(Class::getName))
        .toList();
  }

  private static boolean isPublic(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && !type.getName().contains(".internal.")
        && (type.getEnclosingClass() == null || isPublic(type.getEnclosingClass()));
  }

  /** Returns each type's name, and below it its lines, indented. */
  static String text() throws IOException {
    StringBuilder text = new StringBuilder();
    for (Class<?> type : publicTypes()) {
      text.append(type.getName()).append('\n');
      linesOf(type)
          .map(line -> "  " + PACKAGE.matcher(line).replaceAll("") + "\n")
          .distinct()
          .sorted()
          .forEach(text::append);
    }
    return text.toString();
  }

  /** Returns each public method of a public type, with all names in full. */
  static Stream<String> members() throws IOException {
    return publicTypes().stream().flatMap(ApiSurface::methodsOf).map(Method::toGenericString);
  }

  /** Returns the lines of such a text, each with its type in front. */
  static List<String> promisesIn(String text) {
    List<String> promises = new ArrayList<>();
    String type = "";
    for (String line : text.lines().toList()) {
      type = line.startsWith(" ") ? type : line;
      promises.add(type + line.replace(type, ""));
    }
    return promises;
  }

  private static Stream<String> linesOf(Class<?> type) {
    return Stream.of(
            Stream.of(
                (type.isInterface() ? "interface" : type.isRecord() ? "record" : "class")
                    + parameters(type)),
            TypeToken.of(type).getTypes().stream()
                .filter(
                    parent ->
                        parent.getRawType() != type
                            && isPublic(parent.getRawType())
                            && isPromised(parent.getRawType()))
                .map(parent -> "is " + parent),
            dutiesOf(type),
            Stream.of(type.getFields())
                .filter(ApiSurface::isPublicMember)
                .map(
                    field ->
                        staticOf(field)
                            + field.getGenericType().getTypeName()
                            + " "
                            + field.getName()),
            Stream.of(type.getConstructors()).map(made -> "new" + signature(made)),
            methodsOf(type)
                .filter(method -> method.getDeclaringClass().getName().startsWith("dev."))
                .map(ApiSurface::lineOf))
        .flatMap(lines -> lines);
  }

  /** What comes with being a Java object, record or enum differs from one JDK to the next. */
  private static boolean isPromised(Class<?> type) {
    return !type.getName()
        .matches(
            "java\\.lang\\.(Object|Record|Throwable|Exception|constant\\..*)|java\\.io\\.Serializable");
  }

  private static boolean isPublicMember(Member member) {
    return !member.isSynthetic() && !member.getName().matches("equals|hashCode|toString");
  }

  private static Stream<Method> methodsOf(Class<?> type) {
    // The compiler hides those of a package-private superclass behind synthetic ones.
    Class<?> parent = type.getSuperclass();
    return Stream.concat(
            Stream.of(type),
            Stream.ofNullable(parent).filter(above -> !Modifier.isPublic(above.getModifiers())))
        .flatMap(each -> Stream.of(each.getMethods()))
        .filter(ApiSurface::isPublicMember);
  }

  /** These are one line, so that a further method to implement is a break. */
  private static Stream<String> dutiesOf(Class<?> type) {
    return type.isInterface() && !type.isSealed()
        ? Stream.of(
            methodsOf(type)
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .map(Method::getName)
                .sorted()
                .collect(joining(", ", "implemented by {", "}")))
        : Stream.empty();
  }

  private static String lineOf(Method method) {
    return staticOf(method)
        + (parameters(method) + " " + method.getGenericReturnType().getTypeName()).strip()
        + " "
        + method.getName()
        + signature(method);
  }

  private static String staticOf(Member member) {
    return Modifier.isStatic(member.getModifiers()) ? "static " : "";
  }

  private static String parameters(GenericDeclaration generic) {
    return generic.getTypeParameters().length == 0
        ? ""
        : Stream.of(generic.getTypeParameters())
            .map(
                each ->
                    each.getName()
                        + (" extends " + names(each.getBounds()))
                            .replace(" extends java.lang.Object", ""))
            .collect(joining(", ", "<", ">"));
  }

  private static String signature(Executable callable) {
    return ("(" + names(callable.getGenericParameterTypes()) + ")")
            .replace("[])", callable.isVarArgs() ? "...)" : "[])")
        + (callable.getExceptionTypes().length == 0
            ? ""
            : " throws " + names(callable.getGenericExceptionTypes()));
  }

  private static String names(Type[] types) {
    return Stream.of(types).map(Type::getTypeName).collect(joining(", "));
  }
}
