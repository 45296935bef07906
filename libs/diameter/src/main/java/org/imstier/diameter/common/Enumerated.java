package org.imstier.diameter.common;

import java.util.List;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.jspecify.annotations.Nullable;

/** An Enumerated AVP whose values 0, 1, 2 and so on stand for the listed constants. */
public record Enumerated<E>(AvpType type, List<E> constants) {

    public Avp of(E constant) {
        return type.of(constants.indexOf(constant));
    }

    public E required(Avps avps) {
        return avps.required(type, this::read);
    }

    public @Nullable E optional(Avps avps) {
        return avps.optional(type, this::read);
    }

    private E read(Avp avp) {
        return constants.get(avp.upTo(constants.size() - 1));
    }
}
