package dev.operationsgen.runtime.internal.engine;

/**
 * Where in the journal a step's records are looked for.
 *
 * @param key the key of its records
 * @param own the key at which the script stands, which differs for a write that an equal operation
 *     has recorded
 * @param hasTwins whether the journal has several operations with its identity in its scope
 * @param twinsDiffer whether those have never all had the same captured values
 */
record Place(String key, String own, int occurrence, boolean hasTwins, boolean twinsDiffer) {}
