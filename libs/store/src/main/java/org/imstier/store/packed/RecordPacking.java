package org.imstier.store.packed;

import com.fasterxml.jackson.annotation.JsonValue;
import com.google.common.base.Defaults;
import com.google.common.base.Suppliers;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.msgpack.core.MessagePacker;
import org.msgpack.core.MessageUnpacker;

/**
 * Packs a record as the array of its components. One that an earlier release did not have is null, zero or false, and
 * one that a later release has added is skipped. A record that JSON has as a single value is its one component.
 */
final class RecordPacking {
    private final Constructor<?> constructor;
    private final boolean isSingleValue;

    /** Found on first use, since a record may contain its own type. */
    private final Supplier<Component[]> components;

    private record Component(
            Field field, Packing<Object> packing, @Nullable Object whenAbsent) {
        @Nullable
        Object valueIn(Object record) {
            try {
                return field.get(record);
            } catch (IllegalAccessException e) {
                throw new LinkageError("the field has been made accessible", e);
            }
        }
    }

    RecordPacking(Class<?> type, Function<Type, Packing<Object>> packings) {
        RecordComponent[] declared = type.getRecordComponents();
        try {
            constructor = type.getDeclaredConstructor(
                    Stream.of(declared).map(RecordComponent::getType).toArray(Class<?>[]::new));
        } catch (NoSuchMethodException e) {
            throw new LinkageError("every record has a canonical constructor", e);
        }
        constructor.setAccessible(true);
        isSingleValue = declared.length == 1
                && Stream.of(type.getDeclaredMethods()).anyMatch(method -> method.isAnnotationPresent(JsonValue.class));
        components = Suppliers.memoize(() -> Stream.of(declared)
                .map(component -> new Component(
                        fieldOf(component),
                        packings.apply(component.getGenericType()),
                        Defaults.defaultValue(component.getType())))
                .toArray(Component[]::new));
    }

    void write(MessagePacker out, Object record) throws IOException {
        Component[] all = components.get();
        if (!isSingleValue) {
            out.packArrayHeader(all.length);
        }
        for (Component component : all) {
            component.packing().write(out, component.valueIn(record));
        }
    }

    Object read(MessageUnpacker in) throws IOException {
        Component[] all = components.get();
        int stored = isSingleValue ? 1 : in.unpackArrayHeader();
        @Nullable Object[] values = new Object[all.length];
        for (int i = 0; i < all.length; i++) {
            values[i] = i < stored ? all[i].packing().read(in) : all[i].whenAbsent();
        }
        in.skipValue(Math.max(0, stored - all.length));
        try {
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new IOException("a stored " + constructor.getName() + " is not valid", e);
        }
    }

    /** Fields share the code that reads them. A method handle for each would have to be compiled on its own. */
    private static Field fieldOf(RecordComponent component) {
        try {
            Field field = component.getDeclaringRecord().getDeclaredField(component.getName());
            field.setAccessible(true);
            return field;
        } catch (NoSuchFieldException e) {
            throw new LinkageError("every component has a field", e);
        }
    }
}
