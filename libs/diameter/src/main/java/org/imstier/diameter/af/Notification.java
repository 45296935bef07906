package org.imstier.diameter.af;

import java.util.List;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.common.AccessType;
import org.imstier.diameter.common.FlowAvps;
import org.imstier.policy.binding.Flows;
import org.jspecify.annotations.Nullable;

/**
 * An event that an AF has subscribed to, and is told of in a Re-Auth-Request (TS 29.214 4.4.6).
 *
 * @param cause why the flows were released, where that changes what the AF is to do
 */
public record Notification(
        SpecificAction action,
        List<FlowId> flows,
        AccessType access,
        @Nullable AbortCause cause) {
    /** A probe, whose answer shows whether a Gq AF has the session. */
    public static final Notification SERVICE_INFORMATION_REQUEST =
            new Notification(SpecificAction.SERVICE_INFORMATION_REQUEST, List.of(), AccessType.UNKNOWN);

    public Notification {
        flows = List.copyOf(flows);
    }

    public Notification(SpecificAction action, List<FlowId> flows, AccessType access) {
        this(action, flows, access, null);
    }

    public DiameterMessage toMessage(AfInterface via, SessionId session, Origin pdf, Origin af) {
        Avps body = Avps.of(BaseAvps.RE_AUTH_REQUEST_TYPE.of(BaseAvps.AUTHORIZE_ONLY), action.toAvp())
                .withEach(Flows.listing(flows), FlowAvps::write)
                .with(access.toAvps())
                .with(cause, AbortSessionRequest.ABORT_CAUSE::of);
        return DiameterMessage.request(via.reAuth(), session, pdf, af.realm(), body)
                .addressedTo(af.host());
    }
}
