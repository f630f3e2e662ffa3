package dev.operationsgen.runtime.evm;

import com.fasterxml.jackson.annotation.JacksonAnnotationsInside;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes Jackson read and write a generated record or enum through its {@code CODEC}: under the
 * ABI's names, with every digit, and with an error for a missing, null, unknown or out-of-range
 * value.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@JacksonAnnotationsInside
@JsonSerialize(using = AbiJson.RecordWriter.class)
@JsonDeserialize(using = AbiJson.RecordReader.class)
public @interface AbiRecord {}
