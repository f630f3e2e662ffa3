package dev.operationsgen.solana.internal.model;

import static java.util.Objects.requireNonNull;

import dev.operationsgen.solana.internal.Limits;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Knows the sizes of types, and why one cannot be generated. */
final class Layouts {
  private final Map<String, Declaration> declarations;
  private final Map<String, Long> sizes = new HashMap<>();
  private final Set<String> sound = new HashSet<>();

  Layouts(Map<String, Declaration> declarations) {
    this.declarations = declarations;
  }

  /** Returns a type as it is, unless its size rules it out. */
  Shape bounded(Shape shape) {
    if (shape instanceof Shape.Maybe maybe
        && maybe.isPadded()
        && !(maybe.core() instanceof Shape.Missing)
        && sizeOf(maybe.inner()) < 0) {
      return new Shape.Missing("a coption needs a type of one size");
    }
    return sizeOf(shape) > Limits.BYTES
        ? new Shape.Missing("it has a value that is larger than the 10 MiB of an account")
        : shape;
  }

  /** Returns the bytes of each value in Borsh, or a negative number if they vary. */
  private long sizeOf(Shape shape) {
    if (shape instanceof Shape.Items items) {
      return items.length() < 0 || sizeOf(items.element()) < 0
          ? -1
          : items.length() * sizeOf(items.element());
    } else if (shape instanceof Shape.Maybe maybe) {
      return maybe.isPadded() ? Integer.BYTES + sizeOf(maybe.inner()) : -1;
    } else if (shape instanceof Shape.Named named && !named.isLazy()) {
      if (!sizes.containsKey(named.name())) {
        sizes.put(named.name(), sizeOf(declarationOf(named)));
      }
      return requireNonNull(sizes.get(named.name()));
    }
    return shape instanceof Shape.Raw raw
        ? raw.length()
        : shape instanceof Shape.Scalar scalar ? scalar.size() : -1;
  }

  private long sizeOf(Declaration declaration) {
    if (declaration instanceof Declaration.Struct struct) {
      return struct.fields().stream()
          .mapToLong(field -> sizeOf(field.shape()))
          .reduce(0, (sum, size) -> sum < 0 || size < 0 ? -1 : sum + size);
    }
    return declaration instanceof Declaration.Plain ? 1 : -1;
  }

  private Declaration declarationOf(Shape.Named named) {
    return requireNonNull(declarations.get(named.name()));
  }

  /**
   * Returns a type, and the type of each field inside it, passing over the declarations that were
   * seen.
   */
  private List<Shape> within(Shape start, Set<String> seen, Set<String> skipped) {
    List<Shape> all = new ArrayList<>(List.of(start));
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).core() instanceof Shape.Named named
          && !skipped.contains(named.name())
          && seen.add(named.name())) {
        declarationOf(named)
            .structs()
            .forEach(struct -> struct.fields().forEach(field -> all.add(field.shape())));
      }
    }
    return all;
  }

  Optional<String> problemOf(Shape shape) {
    Set<String> seen = new HashSet<>();
    for (Shape part : within(shape, seen, sound)) {
      if (part.core() instanceof Shape.Missing missing) {
        return Optional.of(missing.why());
      }
    }
    sound.addAll(seen);
    return Optional.empty();
  }

  /** Returns why the IDL does not tell how a sound type lies in memory. */
  Optional<String> problemInMemory(Shape shape) {
    for (Shape part : within(shape, new HashSet<>(), Set.of())) {
      // A struct's own fields say what is wrong with it.
      boolean isStruct =
          part.core() instanceof Shape.Named named
              && !named.isLazy()
              && declarationOf(named) instanceof Declaration.Struct;
      if (!isArrayOrBare(part) || (sizeOf(part) < 0 && !isStruct)) {
        return Optional.of(
            "it is zero-copy, and holds a "
                + part.words()
                + ", which has no fixed place in memory");
      } else if (part.core() instanceof Shape.Named named
          && declarationOf(named) instanceof Declaration.Struct struct
          && !struct.memory().hasOrder()
          && struct.fields().size() > 1) {
        return Optional.of(
            "it is zero-copy, and Rust may reorder the fields of "
                + struct.name()
                + ", which needs repr(C)");
      } else if (part.core() instanceof Shape.Named named
          && declarationOf(named) instanceof Declaration.Plain plain
          && plain.isWideInMemory()) {
        return Optional.of(
            "it is zero-copy, and the enum " + plain.name() + " has repr(C), not repr(u8)");
      }
    }
    return Optional.empty();
  }

  private static boolean isArrayOrBare(Shape shape) {
    return shape instanceof Shape.Items items
        ? items.length() >= 0 && isArrayOrBare(items.element())
        : !(shape instanceof Shape.Maybe);
  }

  /** Returns the fields of a struct, and of any other type none. */
  List<Declaration.Field> fieldsOf(Shape shape) {
    return shape instanceof Shape.Named named
            && declarationOf(named) instanceof Declaration.Struct struct
        ? struct.fields()
        : List.of();
  }
}
