package org.imstier.gateway.control;

import java.util.List;
import java.util.Optional;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.AccessPoint;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.policy.PresentedTokens;
import org.imstier.gateway.policy.QosLimits;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.tft.PacketFilter;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.gtp.tunnel.GsnEnds;
import org.imstier.gtp.tunnel.RequestedContext;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.policy.decision.Decision;
import org.imstier.service.link.MasterLink;
import org.jspecify.annotations.Nullable;

/** What activation and modification have in common. */
final class PdpContexts {

    private PdpContexts() {}

    /** The context as the SGSN asks for it, before any limit is applied. */
    static PdpContext asRequested(RequestedContext request, boolean primary, Teid teid, List<PacketFilter> existing) {
        TrafficFlowTemplate tft = request.tft();
        List<PacketFilter> filters = tft == null ? existing : tft.applyTo(existing);
        return new PdpContext(
                request.nsapi(), primary, teid, request.sgsn().user(), request.qos(), filters, null, null, null);
    }

    /**
     * A new context's TFT can only be created (TS 24.008 6.1.3.2.3). One that carries tokens may say nothing of
     * filters.
     */
    static PdpContext asCreated(RequestedContext request, boolean primary, Teid teid, PresentedTokens tokens) {
        TrafficFlowTemplate tft = request.tft();
        if (tft != null
                && tokens.isEmpty()
                && tft.operation() != TftOperation.CREATE_NEW_TFT
                && tft.operation() != TftOperation.IGNORE) {
            throw new GtpException(
                    Cause.SEMANTIC_ERROR_IN_TFT_OPERATION, "a new context has no TFT for " + tft.operation());
        }
        return asRequested(request, primary, teid, List.of());
    }

    /** Lowers the requested QoS to the decision, or without one to the APN's best effort. */
    static PdpContext limited(PdpContext requested, Optional<Decision> decision, AccessPoint accessPoint) {
        if (decision.isPresent()) {
            return requested.governedBy(
                    decision.get(),
                    QosLimits.lower(requested.qos(), decision.get().qos()));
        }
        return requested.withQos(QosLimits.lowerBestEffort(requested.qos(), accessPoint.bestEffort()));
    }

    /** Two contexts without a TFT would both claim the packets that no filter matches (TS 23.060 15.3). */
    static void checkOneDefault(PdnConnection connection, PdpContext context, Cause refusal) {
        if (context.isDefault()
                && connection.without(context).contexts().stream().anyMatch(PdpContext::isDefault)) {
            throw new GtpException(refusal, "another context of the address has no TFT");
        }
    }

    static GsnEnds gatewayEnds(IpAddress gateway, PdnConnection connection, PdpContext context) {
        return new GsnEnds(
                gateway, connection.controlOf(context).gateway(), new TunnelEnd(gateway, context.uplinkTeid()));
    }

    static Acceptance acceptance(
            IpAddress gateway, PdnConnection connection, PdpContext context, @Nullable EndUserAddress address) {
        return new Acceptance(
                Cause.REQUEST_ACCEPTED,
                gatewayEnds(gateway, connection, context),
                context.chargingId(),
                context.qos(),
                address,
                ProtocolConfigurationOptions.NONE);
    }

    static boolean mayHaveReachedThePdf(Throwable failure) {
        return !(failure instanceof GtpException) && MasterLink.mayHaveTakenEffect(failure);
    }
}
