package org.imstier.system.open5gs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.open5gs.Gtpv2.element;

import com.google.common.collect.ObjectArrays;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Function;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.ip.IpPackets;
import org.imstier.gtp.path.UdpSocket;

/** An SGW on S5, with the MME and the radio behind it reduced to a delay. */
final class Sgw implements AutoCloseable {
    private static final IpAddress ADDRESS = IpAddress.of(Open5gs.SGW);
    private static final int CREATE_SESSION = 32;
    private static final int DELETE_SESSION = 36;
    private static final int CREATE_BEARER = 95;
    private static final int UPDATE_BEARER = 97;
    private static final int DELETE_BEARER = 99;
    private static final int DEFAULT_BEARER = 5;
    private static final int ACCEPTED = 16;
    private static final int CONTEXT_NOT_FOUND = 64;
    private static final Octets PLMN = Octets.fromHex("00f110");

    private final Radio radio;
    private final UdpSocket control = new UdpSocket(ADDRESS.withPort(2123));
    private final UdpSocket user = new UdpSocket(ADDRESS.withPort(2152));
    private final AtomicInteger numbers = new AtomicInteger();
    private final Map<Integer, Consumer<Gtpv2.Elements>> awaited = new ConcurrentHashMap<>();
    private final Set<Octets> served = ConcurrentHashMap.newKeySet();
    private final Map<Long, Connection> byTeid = new ConcurrentHashMap<>();
    private final Map<Octets, CompletableFuture<Long>> packets = new ConcurrentHashMap<>();

    /** Our end of a bearer is {@code teid} times 16, plus the bearer's id. */
    private record Connection(AttachedUe ue, long teid, long pgwTeid, Map<Integer, Long> uplinkTeids) {}

    Sgw(Radio radio) {
        this.radio = radio;
        control.open((datagram, sender) -> receive(datagram));
        user.open((datagram, sender) -> Optional.ofNullable(packets.get(payloadOf(datagram)))
                .ifPresent(arrival ->
                        arrival.complete(Gtpv2.reader(datagram.slice(4, 8)).u32())));
    }

    AttachedUe attach(String imsi, String apn, boolean dualStack) {
        long teid = numbers.incrementAndGet();
        int type = dualStack ? 3 : 1;
        return ask(
                CREATE_SESSION,
                0,
                response -> connected(imsi, teid, response),
                element(Gtpv2.IMSI, 0, Gtpv2.tbcd(imsi)),
                element(Gtpv2.ULI, 0, Octets.of(0x18), PLMN, Octets.of(0, 1), PLMN, Octets.of(0, 0, 0, 1)),
                element(Gtpv2.SERVING_NETWORK, 0, PLMN),
                element(Gtpv2.RAT_TYPE, 0, Octets.of(6)),
                tunnelEnd(0, 6, teid),
                element(Gtpv2.APN, 0, Octets.of(apn.length()), Octets.utf8(apn)),
                element(Gtpv2.SELECTION_MODE, 0, Octets.of(0)),
                element(Gtpv2.PDN_TYPE, 0, Octets.of(type)),
                element(
                        Gtpv2.PAA,
                        0,
                        new OctetWriter().u8(type).zeros(dualStack ? 21 : 4).toOctets()),
                element(Gtpv2.AMBR, 0, new OctetWriter().u32(50_000).u32(50_000).toOctets()),
                element(Gtpv2.INDICATION, 0, Octets.of(dualStack ? 0x80 : 0, 0, 0)),
                element(
                        Gtpv2.BEARER_CONTEXT,
                        0,
                        id(DEFAULT_BEARER),
                        tunnelEnd(2, 4, teid * 16 + DEFAULT_BEARER),
                        element(
                                Gtpv2.BEARER_QOS,
                                0,
                                new OctetWriter()
                                        .u8(0x40 | (8 << 2))
                                        .u8(apn.equals("ims") ? 5 : 9)
                                        .zeros(20)
                                        .toOctets())));
    }

    void detach(AttachedUe ue) {
        connectionOf(ue).ifPresent(connection -> {
            byTeid.remove(connection.teid());
            ask(
                    DELETE_SESSION,
                    connection.pgwTeid(),
                    response -> response,
                    id(DEFAULT_BEARER),
                    tunnelEnd(0, 6, connection.teid()));
        });
    }

    /**
     * Sends a UDP packet up one of a UE's bearers, and returns the id of the bearer of {@code to} that it comes down
     * on.
     */
    int carry(AttachedUe from, int bearer, InetSocketAddress source, AttachedUe to, InetSocketAddress destination) {
        Octets payload = new OctetWriter().bits64(numbers.incrementAndGet()).toOctets();
        Octets datagram = new OctetWriter()
                .u16(source.getPort())
                .u16(destination.getPort())
                .u16(16)
                .u16(0)
                .put(payload)
                .toOctets();
        Octets packet = IpPackets.build(
                IpAddress.of(source.getAddress()), IpAddress.of(destination.getAddress()), 0, 17, datagram, 6);
        CompletableFuture<Long> arrival = new CompletableFuture<>();
        packets.put(payload, arrival);
        long uplink = connectionOf(from).orElseThrow().uplinkTeids().get(bearer);
        // The UPF learns of a bearer's downlink a moment after the radio has it.
        await().alias("a packet to " + destination)
                .pollDelay(Duration.ofMillis(50))
                .until(() -> {
                    user.send(
                            new OctetWriter()
                                    .u8(0x30)
                                    .u8(0xFF)
                                    .u16(packet.length())
                                    .u32(uplink)
                                    .put(packet)
                                    .toOctets(),
                            IpAddress.of(Open5gs.UPF).withPort(2152));
                    return arrival.isDone();
                });
        return (int) (arrival.join() - connectionOf(to).orElseThrow().teid() * 16);
    }

    @Override
    public void close() {
        control.close();
        user.close();
    }

    private AttachedUe connected(String imsi, long teid, Gtpv2.Elements response) {
        assertThat(response.get(Gtpv2.CAUSE, 0).at(0))
                .as("the cause of the Create Session Response")
                .isEqualTo(ACCEPTED);
        Octets paa = response.get(Gtpv2.PAA, 0);
        AttachedUe ue = new AttachedUe(
                imsi,
                new IpAddress(paa.slice(paa.length() - 4, paa.length())),
                paa.at(0) == 3 ? new IpAddress(paa.slice(2, 18)) : null);
        byTeid.put(
                teid,
                new Connection(
                        ue,
                        teid,
                        response.teid(1),
                        new ConcurrentHashMap<>(
                                Map.of(DEFAULT_BEARER, response.bearerContext().teid(2)))));
        return ue;
    }

    /** @param reader runs before the PGW's next message is read, which may be about what this one has made */
    @CanIgnoreReturnValue
    private <T> T ask(int type, long teid, Function<Gtpv2.Elements, T> reader, Octets... elements) {
        int sequence = numbers.incrementAndGet();
        CompletableFuture<Gtpv2.Elements> response = new CompletableFuture<>();
        CompletableFuture<T> read = response.thenApply(reader);
        awaited.put(sequence, response::complete);
        send(Gtpv2.message(type, teid, sequence, elements));
        return read.orTimeout(15, TimeUnit.SECONDS).join();
    }

    private void receive(Octets datagram) {
        OctetReader in = Gtpv2.reader(datagram);
        boolean hasTeid = (in.u8() & 0x08) != 0;
        int type = in.u8();
        if (!hasTeid) {
            return;
        }
        in.skip(2);
        Connection connection = byTeid.get(in.u32());
        int sequence = (int) (in.u32() >> 8);
        Gtpv2.Elements message = Gtpv2.Elements.of(in.rest());
        if (type == CREATE_SESSION + 1 || type == DELETE_SESSION + 1) {
            Optional.ofNullable(awaited.remove(sequence)).ifPresent(waiting -> waiting.accept(message));
        } else if (connection != null && served.add(datagram)) {
            radio.run(
                    connection.ue(),
                    () -> send(
                            Gtpv2.message(type + 1, connection.pgwTeid(), sequence, serve(type, connection, message))));
        }
    }

    private Octets[] serve(int type, Connection connection, Gtpv2.Elements request) {
        AttachedUe ue = connection.ue();
        if (type == CREATE_BEARER) {
            Gtpv2.Elements context = request.bearerContext();
            int id = ue.add(Gtpv2.bearerOf(context));
            connection.uplinkTeids().put(id, context.teid(1));
            return response(
                    true,
                    id(id),
                    tunnelEnd(2, 4, connection.teid() * 16 + id),
                    element(Gtpv2.F_TEID, 3, context.get(Gtpv2.F_TEID, 1)));
        }
        assertThat(type).isIn(UPDATE_BEARER, DELETE_BEARER);
        int id = (type == UPDATE_BEARER ? request.bearerContext().get(Gtpv2.EBI, 0) : request.get(Gtpv2.EBI, 1)).at(0);
        boolean found = type == UPDATE_BEARER
                ? ue.bearers()
                                .computeIfPresent(
                                        id,
                                        (same, present) -> present.updatedBy(Gtpv2.bearerOf(request.bearerContext())))
                        != null
                : ue.bearers().remove(id) != null;
        if (!found) {
            radio.fault("request " + type + " went to bearer " + id + " of " + ue.ipv4());
        }
        return response(found, id(id));
    }

    private Optional<Connection> connectionOf(AttachedUe ue) {
        return byTeid.values().stream()
                .filter(connection -> connection.ue().ipv4().equals(ue.ipv4()))
                .findFirst();
    }

    private void send(Octets message) {
        control.send(message, IpAddress.of(Open5gs.SMF).withPort(2123));
    }

    private static Octets[] response(boolean accepted, Octets... context) {
        Octets cause = element(Gtpv2.CAUSE, 0, Octets.of(accepted ? ACCEPTED : CONTEXT_NOT_FOUND, 0));
        return new Octets[] {cause, element(Gtpv2.BEARER_CONTEXT, 0, ObjectArrays.concat(context, cause))};
    }

    private static Octets id(int bearer) {
        return element(Gtpv2.EBI, 0, Octets.of(bearer));
    }

    private static Octets tunnelEnd(int instance, int interfaceType, long teid) {
        return element(
                Gtpv2.F_TEID,
                instance,
                new OctetWriter()
                        .u8(0x80 | interfaceType)
                        .u32(teid)
                        .put(ADDRESS.octets())
                        .toOctets());
    }

    private static Octets payloadOf(Octets datagram) {
        return datagram.slice(datagram.length() - 8, datagram.length());
    }
}
