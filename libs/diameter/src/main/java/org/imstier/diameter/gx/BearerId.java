package org.imstier.diameter.gx;

import com.fasterxml.jackson.annotation.JsonValue;
import org.imstier.common.data.Octets;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.jspecify.annotations.Nullable;

/** Bearer-Identifier (TS 29.212 5.3.20): the gateway's name for a PDP context, unique within the Gx session. */
public record BearerId(@JsonValue Octets value) {

    static BearerId read(Avps avps) {
        return avps.required(GxAvps.BEARER_IDENTIFIER, avp -> new BearerId(avp.data()));
    }

    static @Nullable BearerId find(Avps avps) {
        return avps.optional(GxAvps.BEARER_IDENTIFIER, avp -> new BearerId(avp.data()));
    }

    Avp toAvp() {
        return GxAvps.BEARER_IDENTIFIER.of(value);
    }

    @Override
    public String toString() {
        return value.toHex();
    }
}
