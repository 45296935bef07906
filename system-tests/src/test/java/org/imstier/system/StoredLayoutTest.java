package org.imstier.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.store.trace.TraceEvent;
import org.imstier.system.support.Child;
import org.imstier.system.support.StoredTypes;
import org.junit.jupiter.api.Test;

/**
 * Format 2 stores components and enum constants by position, so a release may only add them at the end. The fixture has
 * the order of each stored type. A new type, component or constant is added to it, and one that is renamed is renamed
 * there; nothing else in it may change.
 */
class StoredLayoutTest {
    @Test
    void everyStoredTypeHasTheOrderOfTheFixture() throws IOException {
        Map<String, String> layouts = new TreeMap<>();
        StoredTypes.tables().forEach(table -> collect(StoredTypes.of(table), layouts));
        collect(TraceEvent.class, layouts);

        assertThat(layouts.values())
                .containsExactlyElementsOf(Files.readAllLines(Child.resource("format-2/layouts.txt")));
    }

    private static void collect(Type type, Map<String, String> layouts) {
        if (type instanceof ParameterizedType generic) {
            Stream.of(generic.getActualTypeArguments()).forEach(argument -> collect(argument, layouts));
        } else if (type instanceof Class<?> plain && plain.isEnum()) {
            layouts.put(
                    nameOf(plain),
                    lineOf(plain, Stream.of(plain.getEnumConstants()).map(constant -> ((Enum<?>) constant).name())));
        } else if (type instanceof Class<?> plain && plain.isRecord() && !layouts.containsKey(nameOf(plain))) {
            List<RecordComponent> components = List.of(plain.getRecordComponents());
            layouts.put(
                    nameOf(plain),
                    lineOf(
                            plain,
                            components.stream()
                                    .map(component -> nameOf(component.getGenericType())
                                                    .replaceAll("[a-z]+\\.", "") + " " + component.getName())));
            components.forEach(component -> collect(component.getGenericType(), layouts));
        }
    }

    private static String lineOf(Class<?> type, Stream<String> members) {
        return nameOf(type) + ": " + members.collect(Collectors.joining(", "));
    }

    private static String nameOf(Type type) {
        return type.getTypeName().replace("org.imstier.", "");
    }
}
