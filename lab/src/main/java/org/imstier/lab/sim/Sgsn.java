package org.imstier.lab.sim;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.path.Retransmission;
import org.imstier.gtp.path.UdpSocket;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.lab.support.LabException;
import org.imstier.lab.wire.Summaries;
import org.imstier.lab.wire.WireEvent;
import org.imstier.lab.wire.WireEvent.Lane;
import org.imstier.policy.token.TokenId;

/** An SGSN that relays what its mobile stations ask for, and accepts whatever the gateway asks. */
public final class Sgsn implements AutoCloseable {
    private static final IpAddress GATEWAY = IpAddress.of("127.0.0.2");
    private static final Retransmission RETRANSMISSION = new Retransmission(Duration.ofSeconds(3), 4);

    private final IpAddress address;
    private final Consumer<WireEvent> events;
    private final Scheduler scheduler = new Scheduler("sgsn", 1);
    private final ControlEndpoint control;
    private final UdpSocket user;
    private final Map<Teid, MobileStation> stations = new ConcurrentHashMap<>();
    private final Map<Optional<TokenId>, Teid> sharedTunnels = new ConcurrentHashMap<>();
    private final Rnc rnc = new Rnc();
    private final AtomicLong lastTeid = new AtomicLong();

    public Sgsn(IpAddress address, Consumer<WireEvent> events, Clock clock) {
        this.address = address;
        this.events = events;
        this.control = new ControlEndpoint(address.withPort(ControlEndpoint.PORT), RETRANSMISSION, scheduler, clock);
        this.user = new UdpSocket(address.withPort(GtpPacket.USER_PORT));
    }

    public void open() {
        control.open(0, request -> onRequest(request).thenApply(Optional::of));
        user.open((datagram, sender) -> GtpPacket.decode(datagram)
                .filter(packet -> packet.type() == MessageType.G_PDU.code())
                .ifPresent(this::onDownlink));
    }

    /** A station that has no context yet. */
    public MobileStation newStation(String name, Imsi imsi, Msisdn msisdn) {
        Teid teid = new Teid(lastTeid.addAndGet(MobileStation.TEIDS));
        MobileStation station = new MobileStation(this, name, imsi, msisdn, new TunnelEnd(address, teid));
        stations.put(teid, station);
        return station;
    }

    GtpMessage request(String name, GtpMessage request) {
        report(Lane.SGSN, Lane.GATEWAY, name, request);
        try {
            return control.request(request, GATEWAY.withPort(ControlEndpoint.PORT))
                    .thenApply(response -> {
                        report(Lane.GATEWAY, Lane.SGSN, name, response);
                        return response;
                    })
                    .join();
        } catch (CompletionException e) {
            throw new LabException(name + "'s " + request.type() + " failed: " + Futures.describe(e), e);
        }
    }

    void announceUplink(String summary) {
        events.accept(new WireEvent(Lane.SGSN, Lane.GATEWAY, summary, List.of()));
    }

    void sendUplink(TunnelEnd gateway, Octets packet) {
        user.send(
                GtpPacket.encodeUserData(gateway.teid(), packet),
                gateway.address().withPort(GtpPacket.USER_PORT));
    }

    /** Every member of a common context is given the same end, so it does not matter which comes first. */
    Teid sharedTunnel(Optional<TokenId> group) {
        return sharedTunnels.computeIfAbsent(group, unused -> new Teid(lastTeid.addAndGet(MobileStation.TEIDS)));
    }

    Rnc rnc() {
        return rnc;
    }

    void deliver(MobileStation station, Nsapi nsapi, Octets packet) {
        events.accept(new WireEvent(Lane.GATEWAY, Lane.SGSN, station.name() + ": packet on NSAPI " + nsapi, List.of()));
        station.downlink().add(new MobileStation.Delivery(nsapi, packet));
    }

    @Override
    public void close() {
        control.close();
        user.close();
        scheduler.close();
    }

    private CompletableFuture<GtpMessage> onRequest(GtpMessage request) {
        MobileStation station = stations.get(request.teid());
        if (station == null) {
            return completedFuture(GtpMessage.responseTo(request.type(), Teid.NONE, Cause.NON_EXISTENT));
        }
        report(Lane.GATEWAY, Lane.SGSN, station.name(), request);
        CompletableFuture<GtpMessage> responded = station.responseTo(request).thenApply(response -> {
            report(Lane.SGSN, Lane.GATEWAY, station.name(), response);
            return response;
        });
        station.requests().add(request);
        return responded;
    }

    private void onDownlink(GtpPacket packet) {
        long offset = packet.teid().value() % MobileStation.TEIDS;
        MobileStation station = stations.get(new Teid(packet.teid().value() - offset));
        if (station == null) {
            rnc.split(packet.teid(), packet.payload());
        } else {
            deliver(station, new Nsapi((int) offset), packet.payload());
        }
    }

    private void report(Lane from, Lane to, String name, GtpMessage message) {
        events.accept(new WireEvent(from, to, name + ": " + Summaries.of(message), Summaries.tokensOf(message)));
    }
}
