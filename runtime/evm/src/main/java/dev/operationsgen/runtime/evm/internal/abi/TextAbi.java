package dev.operationsgen.runtime.evm.internal.abi;

import static java.util.Objects.requireNonNull;

import com.esaulpaugh.headlong.abi.TypeFactory;
import dev.operationsgen.runtime.TypeAndVersion;
import dev.operationsgen.runtime.evm.AbiCodec;
import dev.operationsgen.runtime.evm.AbiDecodingException;
import dev.operationsgen.runtime.evm.AbiTuple;
import dev.operationsgen.runtime.evm.Access;
import dev.operationsgen.runtime.evm.Bytes;
import dev.operationsgen.runtime.evm.ContractError;
import dev.operationsgen.runtime.evm.ContractFunction;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Functions and errors of well-known contracts, from declarations such as {@code f(address to)}.
 */
public final class TextAbi {
  private static final Pattern ARRAY = Pattern.compile("(.*)\\[(\\d{0,6})]");

  /**
   * The values of a list of parameters, or of a struct. They have the types that generated code
   * gives them.
   */
  public record Row(List<Object> values) {
    public static Row of(Object... values) {
      return new Row(List.of(values));
    }

    @SuppressWarnings({
      "unchecked",
      "TypeParameterUnusedInFormals"
    }) // The declaration has the types.
    public <T> T get(int index) {
      return (T) values.get(index);
    }

    public long number(int index) {
      return new BigInteger(values.get(index).toString()).longValueExact();
    }
  }

  private TextAbi() {}

  public static ContractFunction<Row, Row> read(
      TypeAndVersion contract, String declaration, String results) {
    AbiTuple<Row> inputs = inputsOf(declaration);
    return ContractFunction.read(
        contract,
        idOf(contract, declaration),
        nameOf(declaration) + inputs.type(),
        inputs,
        tuple(results));
  }

  public static ContractFunction<Row, Void> write(
      TypeAndVersion contract, String declaration, Access access) {
    AbiTuple<Row> inputs = inputsOf(declaration);
    return ContractFunction.write(
        contract,
        idOf(contract, declaration),
        nameOf(declaration) + inputs.type(),
        inputs,
        AbiTuple.none(),
        access);
  }

  public static ContractError<Row> error(String declaration) {
    AbiTuple<Row> fields = inputsOf(declaration);
    return ContractError.of(nameOf(declaration) + fields.type(), fields);
  }

  /** Returns nothing unless the calldata is just what its arguments encode to. */
  public static <A> Optional<A> decodeExactly(ContractFunction<A, ?> function, Bytes calldata) {
    try {
      return Optional.of(function.decodeCall(calldata))
          .filter(arguments -> function.encodeCall(arguments).equals(calldata));
    } catch (AbiDecodingException e) {
      return Optional.empty();
    }
  }

  private static String nameOf(String declaration) {
    return declaration.substring(0, declaration.indexOf('('));
  }

  private static String idOf(TypeAndVersion contract, String declaration) {
    return (contract.type() + ":" + nameOf(declaration))
        .replaceAll("(?<=[a-z])(?=[A-Z])", "-")
        .toLowerCase(Locale.ROOT);
  }

  private static AbiTuple<Row> inputsOf(String declaration) {
    return tuple(declaration.substring(declaration.indexOf('(') + 1, declaration.length() - 1));
  }

  private static AbiTuple<Row> tuple(String parameters) {
    AbiTuple.Builder<Row> tuple = AbiTuple.of(Row.class);
    List<String> each = split(parameters);
    for (int i = 0; i < each.size(); i++) {
      int space = each.get(i).lastIndexOf(' ');
      add(tuple, each.get(i).substring(space + 1), codec(each.get(i).substring(0, space)), i);
    }
    return tuple.build(
        values -> new Row(IntStream.range(0, each.size()).mapToObj(values::<Object>get).toList()));
  }

  private static <T> void add(
      AbiTuple.Builder<Row> tuple, String name, AbiCodec<T> codec, int index) {
    tuple.field(name, codec, row -> row.<T>get(index));
  }

  private static List<String> split(String parameters) {
    List<String> parts = new ArrayList<>();
    int from = 0;
    for (int i = 0, depth = 0; i < parameters.length(); i++) {
      char c = parameters.charAt(i);
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
      if (c == ',' && depth == 0) {
        parts.add(parameters.substring(from, i));
        from = i + 1;
      }
    }
    parts.add(parameters.substring(from));
    return parts.stream().map(String::strip).filter(part -> !part.isEmpty()).toList();
  }

  private static AbiCodec<?> codec(String type) {
    Matcher array = ARRAY.matcher(type);
    if (array.matches()) {
      AbiCodec<?> element = codec(requireNonNull(array.group(1)));
      String length = requireNonNull(array.group(2));
      return length.isEmpty() ? element.array() : element.array(Integer.parseInt(length));
    } else if (type.startsWith("(")) {
      return tuple(type.substring(1, type.length() - 1));
    }
    return switch (type) {
      case "address" -> AbiCodec.address();
      case "bool" -> AbiCodec.bool();
      case "string" -> AbiCodec.string();
      default -> type.startsWith("bytes") ? AbiCodec.bytes(type) : integer(type);
    };
  }

  private static AbiCodec<?> integer(String type) {
    Class<?> held = TypeFactory.create(type).clazz();
    return held == Integer.class
        ? AbiCodec.smallInteger(type)
        : held == Long.class ? AbiCodec.longInteger(type) : AbiCodec.bigInteger(type);
  }
}
