package org.imstier.gateway.push;

import jakarta.annotation.PostConstruct;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.monitor.Logs;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.ApnAddress;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.retention.AddressRetention;
import org.imstier.gateway.retention.RetainedAddress;
import org.imstier.gateway.userplane.Downlink;
import org.imstier.gateway.userplane.DownlinkInterceptor;
import org.imstier.gtp.extension.AddressClaim;
import org.imstier.gtp.ip.IpPacket;
import org.imstier.gtp.ip.RegistrationReply;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes the downlink packets that are for a retained address, and watches the rest for Mobile IP registrations. */
public record PushInterceptor(
        AddressRetention retention, AccessPoints accessPoints, PushProcedure pushes, Downlink downlink)
        implements DownlinkInterceptor {
    private static final Logger log = LoggerFactory.getLogger(PushInterceptor.class);

    /** RFC 2003. */
    private static final int IP_IN_IP = 4;

    @PostConstruct
    void install() {
        downlink.setInterceptor(this);
    }

    @Override
    public boolean intercepts(Apn apn, IpPacket packet, Octets octets, @Nullable PdnConnection to) {
        if (pushes.queues(apn, packet.destination(), octets) || decapsulates(apn, packet, octets, to)) {
            return true;
        }
        if (to != null) {
            RegistrationReply reply = RegistrationReply.in(packet, octets).orElse(null);
            if (reply != null) {
                learn(to, packet.source(), reply);
            }
            return false;
        }

        RetainedAddress target =
                retention.at(ApnAddress.of(apn, packet.destination())).orElse(null);
        if (target != null && target.visited() != null) {
            downlink.send(target.visited(), octets, 0);
        } else if (target != null) {
            pushes.wakeFor(target, octets);
        }
        return target != null;
    }

    @Override
    public boolean watches(ApnAddress destination) {
        return pushes.isPendingFor(destination) || retention.at(destination).isPresent();
    }

    /** Unwraps a home agent's IP-in-IP packet for a UE that has left its care-of address. */
    private boolean decapsulates(Apn apn, IpPacket outer, Octets octets, @Nullable PdnConnection holder) {
        if (outer.protocol() != IP_IN_IP || outer.fragment() != null) {
            return false;
        }
        Octets inner = octets.slice(outer.payloadOffset(), octets.length());
        boolean fromItsHomeAgent = IpPacket.decode(inner)
                .filter(packet -> packet.protocol() != IP_IN_IP)
                .flatMap(packet -> retention.at(ApnAddress.of(apn, packet.destination())))
                .filter(retained -> outer.source().equals(retained.homeAgent()))
                .filter(retained ->
                        holder == null || !holder.imsi().equals(retained.claim().imsi()))
                .isPresent();
        if (fromItsHomeAgent) {
            downlink.deliver(apn, inner);
        }
        return fromItsHomeAgent;
    }

    /** Notes a Mobile IP registration. Replies cannot be checked, so only the APN's home agents count. */
    private void learn(PdnConnection ue, IpAddress homeAgent, RegistrationReply reply) {
        Apn apn = ue.access().apn();
        if (accessPoints
                .find(apn)
                .filter(accessPoint -> accessPoint.hasHomeAgent(homeAgent))
                .isEmpty()) {
            return;
        }
        AddressClaim claim = new AddressClaim(ue.imsi(), apn, reply.homeAddress());
        Futures.detach(
                reply.lifetime().isZero()
                        ? retention.forget(claim, retained -> homeAgent.equals(retained.homeAgent()))
                        : retention.retain(
                                claim,
                                RetainedAddress.Source.MOBILE_IP,
                                ue.sgsn().address(),
                                reply.lifetime(),
                                homeAgent),
                failure -> Logs.about(ue, log.atWarn())
                        .log("Its registration was not noted: {}", Futures.describe(failure)));
    }
}
