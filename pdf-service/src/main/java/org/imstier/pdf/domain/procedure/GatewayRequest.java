package org.imstier.pdf.domain.procedure;

import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.pdf.domain.AccessNetwork;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.UeNames;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.pdf.domain.session.ProvisioningMode;
import org.imstier.policy.gateway.GatewayProfile;
import org.imstier.policy.operator.DefaultBearer;
import org.jspecify.annotations.Nullable;

/** What a gateway asks for in one of its sessions (a CCR on Gx). */
public sealed interface GatewayRequest {
    SessionId session();

    /** What the request reports of the session's rules. */
    List<RuleStatusReport> reports();

    /** The context that the request is about, if any. */
    @Nullable
    BearerRequest bearer();

    /**
     * Opens a session (TS 23.203 7.2).
     *
     * @param mode how the gateway is told of bearers. The policy may choose the other mode that takes rules
     * @param ue it has at least one address
     */
    record Establishment(
            SessionId session,
            PeerName gateway,
            ProvisioningMode mode,
            GatewayProfile profile,
            UeNames ue,
            @Nullable Apn apn,
            AccessReport access,
            List<RuleStatusReport> reports,
            @Nullable BearerRequest bearer)
            implements GatewayRequest {}

    /**
     * Changes a session (TS 23.203 7.4.1). An address that is both released and allocated is released if the session
     * has it.
     */
    record Modification(
            SessionId session,
            AccessReport access,
            List<UeAddress> allocated,
            List<UeAddress> released,
            List<RuleStatusReport> reports,
            @Nullable BearerRequest bearer)
            implements GatewayRequest {
        /** A request that is only about a context or about rules. */
        public Modification(SessionId session, List<RuleStatusReport> reports, @Nullable BearerRequest bearer) {
            this(session, AccessReport.NONE, List.of(), List.of(), reports, bearer);
        }
    }

    /** Ends a session (TS 23.203 7.3). */
    record Termination(
            SessionId session,
            List<RuleStatusReport> reports,
            @Nullable BearerRequest bearer) implements GatewayRequest {}

    /**
     * What a gateway says of the UE's access.
     *
     * @param networkRequestSupport whether the UE takes requests for bearers; null where the gateway does not say
     * @param subscribed the default bearer's QoS and the APN-AMBR, as the gateway asks for them
     */
    record AccessReport(AccessNetwork network, @Nullable Boolean networkRequestSupport, DefaultBearer subscribed) {
        public static final AccessReport NONE = new AccessReport(AccessNetwork.UNKNOWN, null, DefaultBearer.UNKNOWN);
    }
}
