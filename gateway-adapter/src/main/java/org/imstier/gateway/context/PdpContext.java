package org.imstier.gateway.context;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import java.util.List;
import java.util.Optional;
import org.imstier.common.id.Nsapi;
import org.imstier.diameter.gx.BearerId;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.tft.PacketFilter;
import org.imstier.gtp.tunnel.ChargingId;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.policy.decision.Decision;
import org.jspecify.annotations.Nullable;

/**
 * One PDP context, or one UE's part of a common one.
 *
 * @param teid names it, and is where the gateway receives its uplink packets unless its tunnel is shared
 * @param sgsn the end that the SGSN gave for it
 * @param filters those of the UE's TFT, which count for nothing while there is a decision
 * @param decision null for a best-effort context
 * @param requestedAs the PDF's name for a context that the network asked for, whose filters are then the decision's
 */
public record PdpContext(
        Nsapi nsapi,
        boolean primary,
        Teid teid,
        TunnelEnd sgsn,
        QosProfile qos,
        List<PacketFilter> filters,
        @Nullable Decision decision,
        @Nullable BearerId requestedAs,
        @Nullable Membership membership) {
    /** Most contexts have one of a few profiles, which they share. */
    private static final Interner<QosProfile> PROFILES = Interners.newWeakInterner();

    public PdpContext {
        qos = PROFILES.intern(qos);
        filters = List.copyOf(filters);
    }

    /** Made from the TEID, which is unique among the gateway's contexts. */
    public ChargingId chargingId() {
        return new ChargingId(teid.value());
    }

    public BearerId bearerId() {
        return requireNonNullElse(requestedAs, new BearerId(teid.encode()));
    }

    /** Whether this context takes the downlink packets that no filter matches. */
    public boolean isDefault() {
        return filters.isEmpty() && decision == null && membership == null;
    }

    public Optional<SharedTunnel> shared() {
        return Optional.ofNullable(membership).map(Membership::shared);
    }

    public Optional<ControlTunnel> ownControl() {
        return Optional.ofNullable(membership).map(Membership::control);
    }

    public Teid uplinkTeid() {
        return shared().map(SharedTunnel::gateway).orElse(teid);
    }

    public TunnelEnd downlinkEnd() {
        return shared().map(SharedTunnel::sgsn).orElse(sgsn);
    }

    public PdpContext governedBy(Decision newDecision, QosProfile newQos) {
        return new PdpContext(nsapi, primary, teid, sgsn, newQos, filters, newDecision, requestedAs, membership);
    }

    public PdpContext withQos(QosProfile newQos) {
        return new PdpContext(nsapi, primary, teid, sgsn, newQos, filters, decision, requestedAs, membership);
    }

    /** This context marked as one that the network asked for, with the filters that the UE is given. */
    public PdpContext requestedAs(BearerId bearer, List<PacketFilter> ofDecision) {
        return new PdpContext(nsapi, primary, teid, sgsn, qos, ofDecision, decision, bearer, membership);
    }

    public PdpContext with(Membership joined) {
        return new PdpContext(nsapi, primary, teid, sgsn, qos, filters, decision, requestedAs, joined);
    }
}
