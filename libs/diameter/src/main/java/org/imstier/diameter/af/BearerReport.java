package org.imstier.diameter.af;

import java.util.Collections;
import java.util.List;
import org.imstier.common.id.FlowId;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.common.FlowAvps;
import org.imstier.diameter.common.Flows;

/**
 * What a Re-Auth-Request tells an AF of its bearers (TS 29.214 4.4.6).
 *
 * @param lost whether it reports that a bearer was lost or released, or could not be set up
 * @param flows those that it is about; empty for all
 */
public record BearerReport(boolean lost, List<Flows> flows) {
    private static final AvpType SPECIFIC_ACTION = AvpType.threeGpp("Specific-Action", 513);
    private static final long LOSS_OF_BEARER = 2;
    private static final long RELEASE_OF_BEARER = 4;
    private static final long FAILED_RESOURCES_ALLOCATION = 9;

    public static BearerReport read(DiameterMessage request) {
        Avps avps = request.avps();
        return new BearerReport(
                !Collections.disjoint(avps.each(SPECIFIC_ACTION, Avp::unsigned32), losses(AfInterface.RX)),
                avps.each(FlowAvps.FLOWS, Flows::read));
    }

    static Avps subscription(AfInterface via) {
        return Avps.NONE.withEach(losses(via), SPECIFIC_ACTION::of);
    }

    public boolean loses(FlowId flow) {
        return lost && (flows.isEmpty() || flows.stream().anyMatch(named -> named.includes(flow)));
    }

    private static List<Long> losses(AfInterface via) {
        return via == AfInterface.GQ
                ? List.of(LOSS_OF_BEARER, RELEASE_OF_BEARER)
                : List.of(LOSS_OF_BEARER, RELEASE_OF_BEARER, FAILED_RESOURCES_ALLOCATION);
    }
}
