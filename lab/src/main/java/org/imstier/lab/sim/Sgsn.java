package org.imstier.lab.sim;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.Iterables;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.extension.AddressClaim;
import org.imstier.gtp.extension.Extension;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.path.Deadline;
import org.imstier.gtp.path.Gsn;
import org.imstier.gtp.path.PathSettings;
import org.imstier.gtp.path.Retransmission;
import org.imstier.gtp.path.UdpSocket;
import org.imstier.gtp.sgsn.Activations;
import org.imstier.gtp.sgsn.AddressPermits;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.imstier.gtp.tunnel.PduNotification;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.lab.support.LabException;
import org.imstier.lab.wire.Summaries;
import org.imstier.lab.wire.WireEvent;
import org.imstier.lab.wire.WireEvent.Lane;
import org.imstier.policy.token.TokenId;
import org.jspecify.annotations.Nullable;

/** An SGSN that relays what its mobile stations ask for. No subscription has an address. */
public final class Sgsn implements AutoCloseable {
    private static final PathSettings PATHS =
            PathSettings.of(new Retransmission(Duration.ofSeconds(3), 4), IpPrefix.of("127.0.0.0/8"));

    private final IpAddress address;
    private final SgsnOptions options;
    private final Consumer<WireEvent> events;
    private final Scheduler scheduler = new Scheduler("sgsn", 1);
    private final ControlEndpoint control;
    private final Activations activations;
    private final AddressPermits permits;
    private final UdpSocket user;
    private final Map<Teid, MobileStation> stations = new ConcurrentHashMap<>();
    private final Map<Optional<TokenId>, Teid> sharedTunnels = new ConcurrentHashMap<>();
    private final Rnc rnc = new Rnc();

    /** A gateway may still have contexts of an earlier SGSN at this address. */
    private final AtomicLong lastTeid =
            new AtomicLong(MobileStation.TEIDS * ThreadLocalRandom.current().nextLong(1 << 24));

    public Sgsn(IpAddress address, Consumer<WireEvent> events, Clock clock) {
        this(address, SgsnOptions.DEFAULT, events, clock);
    }

    public Sgsn(IpAddress address, SgsnOptions options, Consumer<WireEvent> events, Clock clock) {
        this.address = address;
        this.options = options;
        this.events = events;
        this.control = new ControlEndpoint(
                options.path().apply(new UdpSocket(address.withPort(ControlEndpoint.PORT))),
                PATHS,
                0,
                scheduler,
                clock);
        this.activations = new Activations(control, scheduler);
        this.permits = new AddressPermits(options.method(), control, options.gateways(), clock);
        this.user = new UdpSocket(address.withPort(GtpPacket.USER_PORT));
    }

    public void open() {
        control.open(new FromGateways(), Map.of());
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

    /** @throws LabException for an address that no gateway has vouched for */
    void checkSubscription(AddressClaim claim) {
        if (!permits.allows(claim).join()) {
            throw new LabException("the SGSN refuses " + claim + ": it is neither subscribed nor granted");
        }
    }

    /** @param gateway null for a UE that has none yet */
    GtpMessage create(MobileStation station, GtpMessage request, @Nullable IpAddress gateway) {
        List<IpAddress> gateways = gateway == null ? options.gateways() : List.of(gateway);
        return exchange(
                station.name(),
                request,
                () -> activations.create(station.imsi(), request, gateways, options.waitTime()));
    }

    GtpMessage delete(String name, DeleteRequest request, TunnelEnd gateway) {
        return exchange(name, request.toMessage(gateway.teid()), () -> activations.delete(request, gateway));
    }

    GtpMessage request(String name, GtpMessage request, IpAddress gateway) {
        return exchange(name, request, () -> control.request(request, gateway, options.waitTime(), late -> {}));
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

    private GtpMessage exchange(String name, GtpMessage request, Supplier<CompletableFuture<GtpMessage>> sending) {
        report(Lane.SGSN, Lane.GATEWAY, name, request);
        try {
            return sending.get()
                    .thenApply(response -> {
                        report(Lane.GATEWAY, Lane.SGSN, name, response);
                        return response;
                    })
                    .join();
        } catch (CompletionException e) {
            throw new LabException(name + "'s " + request.type() + " failed: " + Futures.describe(e), e);
        }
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

    /** Takes each of a gateway's requests to its station. */
    private final class FromGateways implements Gsn {
        @Override
        public CompletableFuture<Optional<GtpMessage>> handle(GtpMessage request, Deadline deadline) {
            MobileStation station = request.type() == MessageType.PDU_NOTIFICATION_REQUEST
                    ? notified(PduNotification.read(request))
                    : stations.get(request.teid());
            if (station == null) {
                Cause cause = request.type() == MessageType.PDU_NOTIFICATION_REQUEST
                        ? Cause.IMSI_NOT_KNOWN
                        : Cause.NON_EXISTENT;
                return completedFuture(Optional.of(GtpMessage.responseTo(request.type(), peerTeid(request), cause)));
            }
            report(Lane.GATEWAY, Lane.SGSN, station.name(), request);
            return station.network().receive(request).thenApply(response -> {
                report(Lane.SGSN, Lane.GATEWAY, station.name(), response);
                return Optional.of(response);
            });
        }

        @Override
        public Teid peerTeid(GtpMessage request) {
            return request.elements()
                    .first(IeType.TEID_CONTROL_PLANE)
                    .map(Teid::decode)
                    .orElse(Teid.NONE);
        }

        @Override
        public CompletableFuture<Optional<Extension>> answer(Extension carried, IpAddress gateway) {
            return completedFuture(Optional.of(carried)
                    .filter(any -> any instanceof Extension.Grant grant && permits.onGrant(grant, gateway)));
        }

        @Override
        public void onRecovery(IpAddress gateway, int restartCounter, boolean restarted) {
            if (restarted) {
                stations.values().forEach(station -> station.forgetAllAt(gateway));
            }
        }

        private @Nullable MobileStation notified(PduNotification notification) {
            permits.onNotification(notification);
            return Iterables.find(stations.values(), station -> station.imsi().equals(notification.imsi()), null);
        }
    }
}
