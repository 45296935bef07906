package org.imstier.gateway.context;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.gx.BearerId;
import org.imstier.gateway.apn.PdpAddresses;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.tft.PacketFilter;
import org.imstier.gtp.tunnel.GsnEnds;
import org.imstier.gtp.tunnel.TunnelEnd;

/**
 * The addresses of a UE on one APN: their contexts, their common control tunnel, and their Gx session.
 *
 * @param teid the gateway's control TEID
 * @param sgsn the SGSN's end of the control tunnel
 * @param requestNumber the last CC-Request-Number that was used
 */
public record PdnConnection(
        Teid teid,
        Imsi imsi,
        PdpAddresses access,
        TunnelEnd sgsn,
        SessionId session,
        long requestNumber,
        List<PdpContext> contexts,
        NetworkRequests requests) {
    public PdnConnection {
        contexts = List.copyOf(contexts);
        // Absent from what earlier releases stored.
        requests = requireNonNullElse(requests, NetworkRequests.NOT_ALLOWED);
    }

    public Optional<PdpContext> context(Nsapi nsapi) {
        return Optional.ofNullable(
                Iterables.find(contexts, context -> context.nsapi().equals(nsapi), null));
    }

    /** The context that receives on the given data TEID. */
    public Optional<PdpContext> context(Teid dataTeid) {
        return Optional.ofNullable(
                Iterables.find(contexts, context -> context.teid().equals(dataTeid), null));
    }

    @CanIgnoreReturnValue
    public PdpContext require(Nsapi nsapi) {
        return context(nsapi)
                .orElseThrow(() -> new GtpException(Cause.NON_EXISTENT, this + " has no context with NSAPI " + nsapi));
    }

    public PdnConnection with(PdpContext context) {
        return withContexts(Lists.put(contexts, context, PdpContext::nsapi));
    }

    public ControlTunnel controlOf(PdpContext context) {
        return context.ownControl().orElseGet(() -> new ControlTunnel(teid, sgsn));
    }

    /** The contexts that share a control tunnel, and so go together. */
    public List<PdpContext> contextsUnder(Teid controlTeid) {
        return contexts.stream()
                .filter(context -> controlOf(context).gateway().equals(controlTeid))
                .toList();
    }

    public PdnConnection with(PdpAddresses changed) {
        return new PdnConnection(teid, imsi, changed, sgsn, session, requestNumber, contexts, requests);
    }

    public PdnConnection with(NetworkRequests changed) {
        return new PdnConnection(teid, imsi, access, sgsn, session, requestNumber, contexts, changed);
    }

    /** The packet filters that the UE has or is being given, apart from those of one bearer. */
    public List<PacketFilter> filtersBeside(BearerId bearer) {
        return Stream.concat(
                        contexts.stream()
                                .filter(context -> !context.bearerId().equals(bearer))
                                .map(PdpContext::filters),
                        requests.without(bearer).open().stream().map(RequestedBearer::filters))
                .flatMap(List::stream)
                .toList();
    }

    public PdnConnection without(PdpContext context) {
        return withContexts(contexts.stream()
                .filter(other -> !other.nsapi().equals(context.nsapi()))
                .toList());
    }

    /** This connection with the SGSN's control end from a request. That changes when the UE moves. */
    public PdnConnection servedBy(GsnEnds ends) {
        return new PdnConnection(
                teid, imsi, access, ends.control(sgsn.teid()), session, requestNumber, contexts, requests);
    }

    PdnConnection withNextRequestNumber() {
        return new PdnConnection(teid, imsi, access, sgsn, session, requestNumber + 1, contexts, requests);
    }

    @Override
    public String toString() {
        return "IMSI " + imsi + " at " + access.address();
    }

    private PdnConnection withContexts(List<PdpContext> changed) {
        return new PdnConnection(teid, imsi, access, sgsn, session, requestNumber, changed, requests);
    }
}
