package org.imstier.diameter.af;

import java.util.Collections;
import java.util.List;
import org.imstier.common.id.FlowId;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.common.FlowAvps;
import org.imstier.policy.binding.Flows;

/**
 * What a Re-Auth-Request tells an AF of its bearers (TS 29.214 4.4.6).
 *
 * @param lost whether it reports that a bearer was lost or released. A failed allocation may be that of a change, which
 *     leaves the bearer; if none is left, an ASR follows (4.4.6.2)
 * @param flows those that it is about; empty for all
 */
public record BearerReport(boolean lost, List<Flows> flows) {
    private static final List<SpecificAction> LOSSES =
            List.of(SpecificAction.LOSS_OF_BEARER, SpecificAction.RELEASE_OF_BEARER);

    private static final List<SpecificAction> SUBSCRIBED = List.of(
            SpecificAction.LOSS_OF_BEARER,
            SpecificAction.RELEASE_OF_BEARER,
            SpecificAction.FAILED_RESOURCES_ALLOCATION);

    private static final Avp HANDOVER = AbortSessionRequest.ABORT_CAUSE.of(AbortCause.PS_TO_CS_HANDOVER);

    public static BearerReport read(DiameterMessage request) {
        Avps avps = request.avps();
        return new BearerReport(
                !Collections.disjoint(SpecificAction.read(avps), LOSSES),
                avps.each(FlowAvps.FLOWS, FlowAvps::readFlows));
    }

    /** Whether an RAR or an ASR gives a handover to circuits as its cause. Causes that we do not know are no fault. */
    public static boolean isHandover(DiameterMessage request) {
        return request.avps().all().stream()
                .anyMatch(avp -> avp.code() == HANDOVER.code()
                        && avp.vendor() == HANDOVER.vendor()
                        && avp.data().equals(HANDOVER.data()));
    }

    static Avps subscription(AfInterface via) {
        return Avps.NONE.withEach(
                SUBSCRIBED.stream().filter(action -> action.existsOn(via)).toList(), SpecificAction::toAvp);
    }

    public boolean loses(FlowId flow) {
        return lost && (flows.isEmpty() || flows.stream().anyMatch(named -> named.includes(flow)));
    }
}
