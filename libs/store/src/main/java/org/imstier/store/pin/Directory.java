package org.imstier.store.pin;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.imstier.store.redis.Operation;
import org.imstier.store.redis.Script;
import org.jspecify.annotations.Nullable;

/**
 * The keys of the pin directory, which pins.lua describes. They share one hash tag, because a claim must see all of a
 * subscriber's names and every PDF's load at once.
 */
final class Directory {
    static final List<String> KEYS = Stream.of(
                    "pins", "names", "load", "leases", "urls", "offers", "drained", "reserved", "sessions", "subnets")
            .map(Directory::key)
            .toList();

    private static final Script MODULE = Script.module(
            Directory.class,
            "pins.lua",
            "claim",
            "find",
            "release",
            "displaced",
            "attachments",
            "serves",
            "admits",
            "hold");

    private Directory() {}

    static String key(String name) {
        return "tier:{directory}:" + name;
    }

    static Script script(String operation) {
        return Script.load(Directory.class, "pins.lua", operation);
    }

    static Operation operation(String function, Object... arguments) {
        return new Operation(MODULE, KEYS, function, Arrays.asList(arguments));
    }

    /** Parses a field of a reply, in which the empty string stands for null. */
    static <T> @Nullable T parse(String field, Function<String, T> parser) {
        return field.isEmpty() ? null : parser.apply(field);
    }
}
