package dev.operationsgen.runtime.deployment.internal;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.type.LogicalType;
import dev.operationsgen.runtime.internal.json.StoredValues;
import java.util.Optional;

/** Reads what people write, inventing no value and converting none into another kind. */
public final class StrictJson {
  public static final ObjectMapper MAPPER = StoredValues.MAPPER.copy();

  static {
    MAPPER
        .setDefaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
        .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS);
    MAPPER
        .configOverride(Optional.class)
        .setSetterInfo(JsonSetter.Value.construct(Nulls.AS_EMPTY, Nulls.SET));
    MAPPER
        .coercionConfigDefaults()
        .setCoercion(CoercionInputShape.EmptyString, CoercionAction.Fail);
    MAPPER
        .coercionConfigFor(LogicalType.Boolean)
        .setCoercion(CoercionInputShape.Integer, CoercionAction.Fail);
  }

  private StrictJson() {}
}
