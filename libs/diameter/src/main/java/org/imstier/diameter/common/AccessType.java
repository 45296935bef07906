package org.imstier.diameter.common;

import java.util.Objects;
import org.imstier.common.data.Latest;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.jspecify.annotations.Nullable;

/** IP-CAN-Type and RAT-Type (TS 29.212 5.3.27, 5.3.31), which are passed on as they came. Null is absent. */
public record AccessType(@Nullable Long ipCanType, @Nullable Long ratType) {
    public static final AccessType UNKNOWN = new AccessType(null, null);
    public static final AccessType GPRS = new AccessType(0L, null);

    private static final AvpType IP_CAN_TYPE = AvpType.threeGpp("IP-CAN-Type", 1027);
    private static final AvpType RAT_TYPE = AvpType.threeGpp("RAT-Type", 1032).withoutMBit();

    public static AccessType read(Avps avps) {
        return new AccessType(avps.optional(IP_CAN_TYPE, Avp::unsigned32), avps.optional(RAT_TYPE, Avp::unsigned32));
    }

    public boolean isGprs() {
        return Objects.equals(ipCanType, GPRS.ipCanType);
    }

    public AccessType updatedBy(AccessType update) {
        return new AccessType(Latest.of(ipCanType, update.ipCanType), Latest.of(ratType, update.ratType));
    }

    public Avps toAvps() {
        return Avps.NONE.with(ipCanType, IP_CAN_TYPE::of).with(ratType, RAT_TYPE::of);
    }
}
