package dev.operationsgen.evm.internal.emit;

import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.lang.model.element.Modifier;

/** Adds constants to the class, through private holder classes where the model has those. */
final class Constants {
  private final TypeSpec.Builder type;
  private final Map<String, String> holderNames;
  private final Map<String, TypeSpec.Builder> holders = new LinkedHashMap<>();

  Constants(TypeSpec.Builder type, Map<String, String> holderNames) {
    this.type = type;
    this.holderNames = holderNames;
  }

  static FieldSpec field(TypeName fieldType, String name, CodeBlock javadoc, String initializer) {
    return FieldSpec.builder(fieldType, name, Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL)
        .addJavadoc(javadoc)
        .initializer("$L", initializer)
        .build();
  }

  void add(TypeName fieldType, String name, CodeBlock javadoc, String initializer) {
    String holder = holderNames.get(name);
    if (holder != null) {
      holders
          .computeIfAbsent(holder, Constants::newHolder)
          .addField(
              FieldSpec.builder(fieldType, name, Modifier.STATIC, Modifier.FINAL)
                  .initializer("$L", initializer)
                  .build());
    }
    type.addField(
        field(fieldType, name, javadoc, holder == null ? initializer : holder + "." + name));
  }

  void addHolders() {
    for (TypeSpec.Builder holder : holders.values()) {
      type.addType(holder.build());
    }
  }

  private static TypeSpec.Builder newHolder(String name) {
    return TypeSpec.classBuilder(name)
        .addJavadoc("Holds constants that would make the initialiser of the class too large.\n")
        .addModifiers(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL);
  }
}
