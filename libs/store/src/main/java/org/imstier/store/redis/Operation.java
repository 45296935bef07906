package org.imstier.store.redis;

import java.util.List;

/**
 * One call of a function in a Lua module. The function has its ARGV and KEYS as a script would, and returns an array of
 * strings or nothing.
 *
 * @param module as {@link Script#module} makes it
 * @param keys every key that the function touches. They share one hash tag
 * @param arguments strings, {@link Octets}, numbers, booleans, and lists and maps of those
 */
public record Operation(Script module, List<String> keys, String function, List<?> arguments) {}
