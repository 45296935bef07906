package org.imstier.store.packed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Primitives;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.imstier.common.data.Octets;
import org.msgpack.core.MessagePacker;
import org.msgpack.core.MessageUnpacker;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.json.JsonMapper;

/** Chooses the packing of each type. */
final class Packings {
    private static final Map<Class<?>, Packing<?>> PLAIN = Map.of(
            String.class,

            // The library's own reading of a string makes a decoder, and a buffer of 16 KB, for each record.
            new Packing<String>(
                    MessagePacker::packString, in -> new String(in.readPayload(in.unpackRawStringHeader()), UTF_8)),
            Boolean.class,
            new Packing<Boolean>(MessagePacker::packBoolean, MessageUnpacker::unpackBoolean),
            Integer.class,
            new Packing<Integer>(MessagePacker::packInt, MessageUnpacker::unpackInt),
            Long.class,
            new Packing<Long>(MessagePacker::packLong, MessageUnpacker::unpackLong),
            Instant.class,
            new Packing<Instant>(MessagePacker::packTimestamp, MessageUnpacker::unpackTimestamp),
            Duration.class,
            new Packing<Duration>(
                    (out, duration) -> out.packTimestamp(Instant.EPOCH.plus(duration)),
                    in -> Duration.between(Instant.EPOCH, in.unpackTimestamp())),
            Octets.class,
            new Packing<Octets>(
                    (out, octets) -> out.packBinaryHeader(octets.length()).writePayload(octets.toByteArray()),
                    in -> Octets.owning(in.readPayload(in.unpackBinaryHeader()))));

    private static final ClassValue<Packing<Object>> RECORDS = new ClassValue<>() {
        @Override
        protected Packing<Object> computeValue(Class<?> type) {
            RecordPacking record = new RecordPacking(type, Packings::of);
            return new Packing<>(record::write, record::read);
        }
    };

    private Packings() {}

    /** The packing takes only values of that type. */
    @SuppressWarnings("unchecked")
    static Packing<Object> of(Type type) {
        return (Packing<Object>) (type instanceof Class<?> plain ? ofClass(Primitives.wrap(plain)) : ofGeneric(type));
    }

    @SuppressWarnings("EnumOrdinal") // The order is a stored format, which a test holds in place.
    private static Packing<?> ofClass(Class<?> type) {
        if (type.isRecord()) {
            return RECORDS.get(type);
        }
        if (type.isEnum()) {
            Object[] constants = type.getEnumConstants();
            return new Packing<Object>(
                    (out, constant) -> out.packInt(((Enum<?>) constant).ordinal()), in -> constants[in.unpackInt()]);
        }
        return PLAIN.containsKey(type) ? PLAIN.get(type) : asJson(type);
    }

    private static Packing<?> ofGeneric(Type type) {
        return type instanceof ParameterizedType list && list.getRawType().equals(List.class)
                ? ofList(of(list.getActualTypeArguments()[0]))
                : asJson(type);
    }

    private static Packing<List<Object>> ofList(Packing<Object> element) {
        return new Packing<>(
                (out, list) -> {
                    out.packArrayHeader(list.size());
                    for (int i = 0; i < list.size(); i++) {
                        element.write(out, list.get(i));
                    }
                },
                in -> {
                    Object[] elements = new Object[in.unpackArrayHeader()];
                    for (int i = 0; i < elements.length; i++) {
                        elements[i] = element.reader().read(in);
                    }
                    return List.of(elements);
                });
    }

    /** Any other type is a string of its JSON. */
    private static Packing<Object> asJson(Type type) {
        JavaType javaType = JsonMapper.shared().constructType(type);
        return new Packing<>(
                (out, value) -> out.packString(JsonMapper.shared().writeValueAsString(value)),
                in -> JsonMapper.shared().readValue(in.unpackString(), javaType));
    }
}
