package dev.operationsgen.runtime.solana;

import com.fasterxml.jackson.annotation.JacksonAnnotationsInside;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes Jackson read and write a generated type through its {@code CODEC}: under the IDL's names,
 * with every digit, and with an error for a missing, unknown or out-of-range value.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@JacksonAnnotationsInside
@JsonSerialize(using = BorshJson.Writer.class)
@JsonDeserialize(using = BorshJson.Reader.class)
public @interface BorshRecord {}
