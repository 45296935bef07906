package org.imstier.gtp.tunnel;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.annotation.JsonValue;
import org.imstier.common.data.Octets;

/** Ties a secondary activation to the GGSN's request for it (TS 29.060 7.7.82). */
public record CorrelationId(@JsonValue int value) {
    public static final int VALUES = 256;

    public CorrelationId {
        checkArgument(value >= 0 && value < VALUES, "a Correlation-ID has one octet");
    }

    static CorrelationId decode(Octets value) {
        checkArgument(value.length() == 1, "it has %s octets", value.length());
        return new CorrelationId(value.at(0));
    }

    Octets encode() {
        return Octets.of(value);
    }
}
