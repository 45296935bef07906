package org.imstier.diameter.af;

import java.util.List;
import java.util.stream.Stream;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;

/** The values of Specific-Action that the tier reports (TS 29.209 6.5.14, TS 29.214 5.3.13). */
public enum SpecificAction {
    /** Void on Rx. */
    SERVICE_INFORMATION_REQUEST(0),
    LOSS_OF_BEARER(2),
    RECOVERY_OF_BEARER(3),
    RELEASE_OF_BEARER(4),
    /** Void on Rx, although Kamailio asks for it. */
    ESTABLISHMENT_OF_BEARER(5),
    IP_CAN_CHANGE(6),
    SUCCESSFUL_RESOURCES_ALLOCATION(8),
    FAILED_RESOURCES_ALLOCATION(9);

    private static final AvpType TYPE = AvpType.threeGpp("Specific-Action", 513);

    private final int value;

    SpecificAction(int value) {
        this.value = value;
    }

    /** Other values are left out. */
    static List<SpecificAction> read(Avps avps) {
        List<Long> given = avps.each(TYPE, Avp::unsigned32);
        return Stream.of(values())
                .filter(action -> given.contains((long) action.value))
                .toList();
    }

    boolean existsOn(AfInterface via) {
        return switch (this) {
            case LOSS_OF_BEARER, RECOVERY_OF_BEARER, RELEASE_OF_BEARER -> true;
            case SERVICE_INFORMATION_REQUEST, ESTABLISHMENT_OF_BEARER -> via == AfInterface.GQ;
            case IP_CAN_CHANGE, SUCCESSFUL_RESOURCES_ALLOCATION, FAILED_RESOURCES_ALLOCATION -> via == AfInterface.RX;
        };
    }

    Avp toAvp() {
        return TYPE.of(value);
    }
}
