package dev.operationsgen.evm.internal.model;

/**
 * A record's component or a method's parameter.
 *
 * @param jsonName the ABI's name, unless that is empty or repeated
 * @param filterConstant the constant by which a query filters on it; empty unless it is indexed
 * @param doc may be empty
 */
public record Field(
    String name, String jsonName, JavaType type, String filterConstant, String doc) {}
