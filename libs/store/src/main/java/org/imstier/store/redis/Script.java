package org.imstier.store.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A Lua script. Its caller names every key that it touches, and those share one hash tag, as Redis Cluster requires.
 */
public record Script(String source, String sha1) {

    /** Joins resources that lie beside {@code owner}: shared functions first, then the operation. */
    public static Script load(Class<?> owner, String... names) {
        return of(Stream.of(names).map(name -> text(owner, name)).collect(Collectors.joining()));
    }

    static Script of(String source) {
        return new Script(source, sha1(source));
    }

    static String text(Class<?> owner, String name) {
        try {
            return Resources.toString(Resources.getResource(owner, name), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads a reply that has {@code width} strings for each item. */
    public static <T> List<T> rows(List<String> reply, int width, Function<List<String>, T> reader) {
        return IntStream.range(0, reply.size() / width)
                .mapToObj(row -> reader.apply(reply.subList(row * width, (row + 1) * width)))
                .toList();
    }

    /** The digest that Redis names scripts by. */
    @SuppressWarnings("deprecation")
    public static String sha1(String text) {
        return Hashing.sha1().hashString(text, UTF_8).toString();
    }
}
