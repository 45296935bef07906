package org.imstier.store.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A Lua script. It names every key that it touches, and they share one hash tag, as Redis Cluster requires. */
public record Script(String source, String sha1) {

    /** Joins resources that lie beside {@code owner}: shared functions first, then the operation. */
    public static Script load(Class<?> owner, String... names) {
        StringBuilder source = new StringBuilder();
        for (String name : names) {
            try {
                source.append(Resources.toString(Resources.getResource(owner, name), UTF_8));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return new Script(source.toString(), sha1(source.toString()));
    }

    /** Reads a reply that has {@code width} strings for each item. */
    public static <T> List<T> rows(List<String> reply, int width, Function<List<String>, T> reader) {
        return IntStream.range(0, reply.size() / width)
                .mapToObj(row -> reader.apply(reply.subList(row * width, (row + 1) * width)))
                .toList();
    }

    /** The digest that Redis names scripts by, and that its {@code redis.sha1hex} computes. */
    @SuppressWarnings("deprecation")
    public static String sha1(String text) {
        return Hashing.sha1().hashString(text, UTF_8).toString();
    }
}
