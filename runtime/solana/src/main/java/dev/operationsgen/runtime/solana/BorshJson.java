package dev.operationsgen.runtime.solana;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.ContextualDeserializer;
import dev.operationsgen.runtime.internal.json.BadValue;
import dev.operationsgen.runtime.solana.internal.borsh.CodedJson;
import java.io.IOException;
import java.util.stream.Stream;

/** Joins the Borsh codecs to Jackson. */
final class BorshJson {
  private BorshJson() {}

  /** A variant is written by its enum, which names it. */
  @SuppressWarnings("unchecked") // A generated type's CODEC is its own.
  private static BorshCodec<Object> codecOf(Class<?> type) {
    Class<?> owner =
        Stream.of(type.getInterfaces())
            .filter(each -> each.isAnnotationPresent(BorshRecord.class))
            .findFirst()
            .orElse(type);
    try {
      return (BorshCodec<Object>) owner.getField("CODEC").get(null);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(owner.getName() + " has no public CODEC", e);
    }
  }

  static final class Writer extends JsonSerializer<Object> {
    @Override
    public void serialize(Object value, JsonGenerator json, SerializerProvider provider)
        throws IOException {
      try {
        provider.defaultSerializeValue(CodedJson.write(codecOf(value.getClass()), value), json);
      } catch (BadValue e) {
        throw JsonMappingException.from(json, e.getMessage());
      }
    }
  }

  static final class Reader extends JsonDeserializer<Object> implements ContextualDeserializer {
    private Class<?> type = Object.class;

    @Override
    public JsonDeserializer<?> createContextual(
        DeserializationContext context, BeanProperty property) {
      Reader own = new Reader();
      own.type = context.getContextualType().getRawClass();
      return own;
    }

    @Override
    public Object deserialize(JsonParser json, DeserializationContext context) throws IOException {
      try {
        Object value = CodedJson.read(codecOf(type), context.readTree(json));
        if (!type.isInstance(value)) {
          throw new BadValue("must be " + type.getSimpleName());
        }
        return value;
      } catch (BadValue e) {
        throw e.toMismatch(json, type);
      }
    }
  }
}
