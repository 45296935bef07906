package org.imstier.diameter.gx;

import java.util.List;
import java.util.stream.Stream;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.common.AccessType;

/** The values of Event-Trigger that the tier asks for or acts on (TS 29.212 5.3.7). */
public enum EventTrigger {
    QOS_CHANGE(1),
    RAT_CHANGE(2),
    TFT_CHANGE(3),
    LOSS_OF_BEARER(5),
    RECOVERY_OF_BEARER(6),
    IP_CAN_CHANGE(7),
    UE_IP_ADDRESS_ALLOCATE(18),
    UE_IP_ADDRESS_RELEASE(19),
    DEFAULT_EPS_BEARER_QOS_CHANGE(20),
    SUCCESSFUL_RESOURCE_ALLOCATION(22);

    private final int value;

    EventTrigger(int value) {
        this.value = value;
    }

    /** Addresses and the default bearer's QoS are reported without being asked for. */
    public static List<EventTrigger> wantedOf(AccessType access) {
        return access.isGprs()
                ? List.of(
                        RAT_CHANGE,
                        TFT_CHANGE,
                        LOSS_OF_BEARER,
                        RECOVERY_OF_BEARER,
                        IP_CAN_CHANGE,
                        SUCCESSFUL_RESOURCE_ALLOCATION)
                : List.of(QOS_CHANGE, RAT_CHANGE, IP_CAN_CHANGE, SUCCESSFUL_RESOURCE_ALLOCATION);
    }

    static List<EventTrigger> read(Avps avps) {
        List<Long> given = avps.each(GxAvps.EVENT_TRIGGER, Avp::unsigned32);
        return Stream.of(values())
                .filter(trigger -> given.contains((long) trigger.value))
                .toList();
    }

    Avp toAvp() {
        return GxAvps.EVENT_TRIGGER.of(value);
    }
}
