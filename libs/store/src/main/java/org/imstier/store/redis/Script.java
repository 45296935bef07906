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

/** A Lua script or module. Its caller names every key that it touches, as Redis Cluster requires. */
public record Script(String source, String sha1) {

    /** Joins resources that lie beside {@code owner}: shared functions first, then the operation. */
    public static Script load(Class<?> owner, String... names) {
        return of(Stream.of(names).map(name -> text(owner, name)).collect(Collectors.joining()));
    }

    /**
     * Joins resources that lie beside {@code owner} into a module for {@link Operation}s. Each function is the resource
     * of its name, written as a script of its own.
     *
     * @param shared what the functions follow. It runs once in a script call, with the keys of the first operation
     */
    public static Script module(Class<?> owner, List<String> shared, String... functions) {
        return of(load(owner, shared.toArray(String[]::new)).source + "return "
                + functionsOf(owner, "ARGV, KEYS", functions));
    }

    /** The script that runs operations of these modules. */
    static Script runnerOf(List<Script> modules) {
        String all = modules.stream()
                .map(module -> "function(KEYS)\n" + module.source + "end,\n")
                .collect(Collectors.joining());
        return of("local modules = {\n" + all + "}\n" + text(Script.class, "operations.lua"));
    }

    /** A Lua table of functions. */
    static String functionsOf(Class<?> owner, String parameters, String... functions) {
        return Stream.of(functions)
                .map(name ->
                        "['" + name + "'] = function(" + parameters + ")\n" + text(owner, name + ".lua") + "end,\n")
                .collect(Collectors.joining("", "{\n", "}\n"));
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
