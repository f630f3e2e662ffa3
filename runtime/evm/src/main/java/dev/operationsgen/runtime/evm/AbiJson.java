package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.ContextualDeserializer;
import com.fasterxml.jackson.databind.util.TokenBuffer;
import dev.operationsgen.runtime.internal.json.BadValue;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;

/** Joins the ABI codecs to Jackson. */
final class AbiJson {
  private static final ClassValue<AbiCodec<?>> CODECS =
      new ClassValue<>() {
        @Override
        protected AbiCodec<?> computeValue(Class<?> type) {
          try {
            Field codec = type.getDeclaredField("CODEC");
            codec.setAccessible(true);
            return (AbiCodec<?>) codec.get(null);
          } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(type.getName() + " has no static CODEC", e);
          }
        }
      };

  private AbiJson() {}

  static <T> JsonNode toTree(AbiCodec<T> codec, T value) {
    try (TokenBuffer buffer = new TokenBuffer(StoredValues.MAPPER, false)) {
      codec.writeJson(value, buffer);
      return StoredValues.MAPPER.readTree(buffer.asParser());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static <T> T fromTree(AbiCodec<T> codec, JsonNode tree) {
    try (JsonParser json = tree.traverse()) {
      json.nextToken();
      return codec.readJson(json);
    } catch (IOException | BadValue e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  static final class RecordWriter extends JsonSerializer<Object> {
    @Override
    public void serialize(Object value, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      try {
        write(CODECS.get(value.getClass()), value, json);
      } catch (BadValue e) {
        throw JsonMappingException.from(json, e.getMessage());
      }
    }

    private static <T> void write(AbiCodec<T> codec, Object value, JsonGenerator json)
        throws IOException {
      codec.writeJson(codec.cast(value), json);
    }
  }

  static final class RecordReader extends JsonDeserializer<Object>
      implements ContextualDeserializer {
    private final Class<?> type;

    RecordReader() {
      this(Object.class);
    }

    private RecordReader(Class<?> type) {
      this.type = type;
    }

    @Override
    public JsonDeserializer<?> createContextual(
        DeserializationContext context, BeanProperty property) {
      return new RecordReader(context.getContextualType().getRawClass());
    }

    @Override
    public Object deserialize(JsonParser json, DeserializationContext context) throws IOException {
      try {
        return CODECS.get(type).readJson(json);
      } catch (BadValue e) {
        throw e.toMismatch(json, type);
      }
    }
  }
}
