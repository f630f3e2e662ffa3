package dev.operationsgen.runtime.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import dev.operationsgen.runtime.Chain;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns users' values into JSON and back, with every digit and the same text in every run. */
public final class StoredValues {
  private static final Set<String> SECRET_TYPES =
      Set.of(
          "java.security.Key",
          "java.security.KeyPair",
          "org.web3j.crypto.Credentials",
          "org.web3j.crypto.ECKeyPair",
          "org.web3j.protocol.Web3jService",
          "dev.operationsgen.runtime.evm.Signer",
          "dev.operationsgen.runtime.solana.Keypair",
          "dev.operationsgen.runtime.deployment.offchain.JobDistributor",
          Chain.class.getName());

  public static final ObjectMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
                  .build())
          .addModules(new Jdk8Module(), new JavaTimeModule())
          .addModule(
              new SimpleModule()
                  .addSerializer(Set.class, new SortedSetWriter())
                  .setSerializerModifier(new SecretGuard()))
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .disable(
              DeserializationFeature.ACCEPT_FLOAT_AS_INT,
              DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
          .disable(
              SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
              SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  private StoredValues() {}

  /**
   * Returns a value as JSON.
   *
   * @throws IllegalArgumentException if it has no JSON form, or holds a key or a connection
   */
  public static JsonNode store(@Nullable Object value) {
    try {
      return MAPPER.readTree(MAPPER.writeValueAsBytes(value));
    } catch (IOException e) {
      throw new IllegalArgumentException(cause(e), e);
    }
  }

  /**
   * Reads a value back.
   *
   * @throws IllegalArgumentException if the JSON does not fit the type
   */
  public static <T> @Nullable T restore(JsonNode json, Class<T> type) {
    try {
      return MAPPER.treeToValue(json, type);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(cause(e), e);
    }
  }

  /** Refuses a type whose values would come back from a replay as something else. */
  public static void requireRestorable(Class<?> type) {
    if (type == Object.class || type.getTypeParameters().length > 0) {
      throw new IllegalArgumentException(
          "a replay cannot tell what a "
              + type.getSimpleName()
              + " holds; wrap it in a record whose components say so");
    }
  }

  /**
   * Jackson's own method for this is newer than the Jackson that web3j brings to a user's project.
   */
  public static Stream<JsonNode> items(JsonNode array) {
    return IntStream.range(0, array.size()).mapToObj(array::path);
  }

  /** Returns compact JSON with sorted keys. */
  public static String canonical(JsonNode json) {
    return sorted(json).toString();
  }

  /** Returns a copy in which every object has its keys in order. */
  public static JsonNode sorted(JsonNode json) {
    if (json.isObject()) {
      SortedMap<String, JsonNode> fields = new TreeMap<>();
      json.properties().forEach(field -> fields.put(field.getKey(), sorted(field.getValue())));
      return MAPPER.createObjectNode().setAll(fields);
    }
    if (json.isArray()) {
      ArrayNode items = MAPPER.createArrayNode();
      json.forEach(item -> items.add(sorted(item)));
      return items;
    }
    return json;
  }

  /** Returns Jackson's message with the path to the value, and without its quote of the source. */
  public static String cause(IOException e) {
    if (!(e instanceof JsonProcessingException failure)) {
      return String.valueOf(e.getMessage());
    }
    StringBuilder path = new StringBuilder();
    if (failure instanceof JsonMappingException mapping) {
      for (JsonMappingException.Reference step : mapping.getPath()) {
        path.append(
            step.getFieldName() == null
                ? "[" + step.getIndex() + "]"
                : (path.isEmpty() ? "" : ".") + step.getFieldName());
      }
    }
    String message =
        failure.getCause() instanceof IllegalArgumentException refusal
            ? refusal.getMessage()
            : failure.getOriginalMessage();
    return (path.isEmpty() ? "" : path + ": ") + message;
  }

  /** Returns whether values of a type hold a key or a connection. */
  public static boolean isSecret(@Nullable Class<?> type) {
    return type != null
        && (SECRET_TYPES.contains(type.getName())
            || isSecret(type.getSuperclass())
            || Arrays.stream(type.getInterfaces()).anyMatch(StoredValues::isSecret));
  }

  /** A hash set's order differs from run to run, and would change a step's identity with it. */
  private static final class SortedSetWriter extends JsonSerializer<Object> {
    @Override
    public void serialize(Object set, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      List<JsonNode> items = new ArrayList<>();
      for (Object item : (Set<?>) set) {
        items.add(store(item));
      }
      items.sort(Comparator.comparing(StoredValues::canonical));
      provider.defaultSerializeValue(items, out);
    }
  }

  private static final class SecretGuard extends BeanSerializerModifier {
    private static final long serialVersionUID = 1L;

    @Override
    public JsonSerializer<?> modifySerializer(
        SerializationConfig config, BeanDescription bean, JsonSerializer<?> serializer) {
      if (isSecret(bean.getBeanClass())) {
        throw new IllegalArgumentException(
            "a "
                + bean.getBeanClass().getSimpleName()
                + " holds a key or a connection; pass it among the dependencies");
      }
      return serializer;
    }
  }
}
