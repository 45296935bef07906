package org.imstier.store.pin;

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

    private static final Script LOOK_UPS = Script.module(
            Directory.class,
            List.of("pins.lua", "placement.lua"),
            "claim",
            "find",
            "release",
            "displaced",
            "attachments");

    /** A module of its own, since every write sets it up. */
    private static final Script FENCES =
            Script.module(Directory.class, List.of("pins.lua", "fences.lua"), "serves", "admits", "hold", "release");

    private Directory() {}

    static String key(String name) {
        return "tier:{directory}:" + name;
    }

    static Script script(String operation) {
        return Script.load(Directory.class, "pins.lua", "placement.lua", operation);
    }

    static Operation operation(String function, Object... arguments) {
        return new Operation(LOOK_UPS, KEYS, function, List.of(arguments));
    }

    static Operation fence(String function, Object... arguments) {
        return new Operation(FENCES, KEYS, function, List.of(arguments));
    }

    /** Parses a field of a reply, in which the empty string stands for null. */
    static <T> @Nullable T parse(String field, Function<String, T> parser) {
        return field.isEmpty() ? null : parser.apply(field);
    }
}
