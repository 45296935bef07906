package org.imstier.store.table;

import static com.google.common.base.Preconditions.checkState;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.json.JsonMapper;

/**
 * How a record is stored: {@code {"format":1,"record":{...}}}. The names of its components are therefore a stored
 * format, and each service has a test that opens what earlier releases wrote.
 */
public final class RecordFormat<T> {
    private static final int VERSION = 1;
    private static final JsonMapper JSON = JsonMapper.builder()
            .changeDefaultPropertyInclusion(inclusion -> inclusion.withValueInclusion(JsonInclude.Include.NON_NULL))
            .changeDefaultVisibility(
                    visibility -> visibility.withVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE))
            .disable(DateTimeFeature.WRITE_DATES_AS_TIMESTAMPS)
            .build();

    private final JavaType envelope;

    private record Envelope<T>(int format, T record) {}

    public RecordFormat(Class<T> type) {
        envelope = JSON.getTypeFactory().constructParametricType(Envelope.class, type);
    }

    public String encode(T value) {
        return JSON.writeValueAsString(new Envelope<>(VERSION, value));
    }

    public T decode(String stored) {
        Envelope<T> read = JSON.readValue(stored, envelope);
        checkState(read.format() == VERSION, "a record has format %s, which a later release wrote", read.format());
        return read.record();
    }
}
