package org.imstier.store.table;

import static com.google.common.base.Preconditions.checkState;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import org.imstier.common.data.Octets;
import org.imstier.store.packed.PackedFormat;
import org.imstier.store.redis.StoredFormat;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * How a record is stored. Format 1 is {@code {"format":1,"record":{...}}}, and {@link PackedFormat} describes format 2.
 * The names of its components and their order are therefore stored formats, and each service has a test that opens what
 * earlier releases wrote.
 */
public final class RecordFormat<T> {
    private static final int VERSION = 1;
    private static final String PACKED_VERSION = "#";
    private static final JsonMapper JSON = JsonMapper.builder()
            .changeDefaultPropertyInclusion(inclusion -> inclusion.withValueInclusion(JsonInclude.Include.NON_NULL))
            .changeDefaultVisibility(
                    visibility -> visibility.withVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE))
            .disable(DateTimeFeature.WRITE_DATES_AS_TIMESTAMPS)
            .build();

    private final JavaType envelope;
    private final PackedFormat<T> packed;

    private record Envelope<T>(int format, T record) {}

    public RecordFormat(Class<T> type) {
        packed = new PackedFormat<>(type);
        envelope = JSON.getTypeFactory().constructParametricType(Envelope.class, type);
    }

    public Octets encode(T value, StoredFormat format) {
        return format == StoredFormat.PACKED && packed.canEncode() ? packed.encode(value) : Octets.utf8(encode(value));
    }

    /** Encodes in format 1. */
    public String encode(T value) {
        return JSON.writeValueAsString(new Envelope<>(VERSION, value));
    }

    /** Decodes either format. */
    public T decode(Octets stored) {
        return PackedFormat.isPacked(stored) ? packed.decode(stored) : decode(stored.toUtf8());
    }

    /** Decodes format 1. */
    public T decode(String stored) {
        Envelope<T> read = JSON.readValue(stored, envelope);
        checkState(read.format() == VERSION, "a record has format %s, which a later release wrote", read.format());
        return read.record();
    }

    /** A stored record's {@link Row#version}. */
    static String versionOf(Octets stored) {
        return PackedFormat.isPacked(stored)
                ? PACKED_VERSION + stored.slice(0, PackedFormat.HEAD).toHex()
                : stored.toUtf8();
    }

    /** What a stored record of this version begins with, and no other does. */
    static Octets startOf(String version) {
        return version.startsWith(PACKED_VERSION)
                ? Octets.fromHex(version.substring(PACKED_VERSION.length()))
                : Octets.utf8(version);
    }
}
