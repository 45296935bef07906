package org.imstier.pdf.domain;

import java.util.Objects;
import org.imstier.common.data.Latest;
import org.jspecify.annotations.Nullable;

/** The IP-CAN type and the RAT type that a gateway has reported, as numbered in TS 29.212 5.3.27 and 5.3.31. */
public record AccessNetwork(
        @Nullable Long ipCanType, @Nullable Long ratType) {
    public static final AccessNetwork UNKNOWN = new AccessNetwork(null, null);
    public static final AccessNetwork GPRS = new AccessNetwork(0L, null);

    public boolean isGprs() {
        return Objects.equals(ipCanType, GPRS.ipCanType);
    }

    public AccessNetwork updatedBy(AccessNetwork update) {
        return new AccessNetwork(Latest.of(ipCanType, update.ipCanType), Latest.of(ratType, update.ratType));
    }
}
