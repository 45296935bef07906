package org.imstier.diameter.common;

import java.util.List;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.policy.binding.Flows;
import org.imstier.policy.media.FlowStatus;

/** The AVPs of TS 29.209 6.5 that Gx reuses. */
public final class FlowAvps {
    /** Both numbers of a flow id have two octets in a TFT. */
    public static final int MAX_NUMBER = 0xFFFF;

    public static final AvpType AUTHORIZATION_TOKEN = AvpType.threeGpp("Authorization-Token", 506);
    public static final AvpType FLOW_DESCRIPTION = AvpType.threeGpp("Flow-Description", 507);
    public static final AvpType FLOW_NUMBER = AvpType.threeGpp("Flow-Number", 509);
    public static final AvpType FLOWS = AvpType.threeGpp("Flows", 510);
    public static final AvpType MAX_REQUESTED_BANDWIDTH_DL = AvpType.threeGpp("Max-Requested-Bandwidth-DL", 515);
    public static final AvpType MAX_REQUESTED_BANDWIDTH_UL = AvpType.threeGpp("Max-Requested-Bandwidth-UL", 516);
    public static final AvpType MEDIA_COMPONENT_NUMBER = AvpType.threeGpp("Media-Component-Number", 518);

    public static final Enumerated<FlowStatus> FLOW_STATUS = new Enumerated<>(
            AvpType.threeGpp("Flow-Status", 511),
            List.of(
                    FlowStatus.ENABLED_UPLINK,
                    FlowStatus.ENABLED_DOWNLINK,
                    FlowStatus.ENABLED,
                    FlowStatus.DISABLED,
                    FlowStatus.REMOVED));

    private FlowAvps() {}

    public static Flows readFlows(Avp flows) {
        Avps avps = flows.group();
        return new Flows(
                avps.required(MEDIA_COMPONENT_NUMBER, avp -> avp.upTo(MAX_NUMBER)),
                avps.each(FLOW_NUMBER, avp -> avp.upTo(MAX_NUMBER)));
    }

    public static Avp write(Flows flows) {
        return FLOWS.of(Avps.of(MEDIA_COMPONENT_NUMBER.of(flows.component()))
                .withEach(flows.numbers(), number -> FLOW_NUMBER.of(number.intValue())));
    }
}
