package org.imstier.system.gtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.imstier.lab.sim.MobileStation.PRIMARY;

import com.google.common.base.Stopwatch;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.ip.IpPackets;
import org.imstier.gtp.tunnel.Acceptance;
import org.imstier.gtp.tunnel.CommonFlags;
import org.imstier.gtp.tunnel.ErrorIndication;
import org.imstier.gtp.tunnel.PduNotification;
import org.imstier.gtp.tunnel.PushMethod;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.Sgsn;
import org.imstier.lab.sim.UdpPackets;
import org.imstier.lab.support.EventReader;
import org.imstier.lab.support.RestClient;
import org.imstier.system.support.Api;
import org.imstier.system.support.ExtraGateway;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawSgsn;
import org.imstier.system.support.RawUdp;
import org.imstier.system.support.Sgsns;
import org.imstier.system.support.Stations;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A packet for a UE that has no context wakes it. */
@ExtendWith(Lab.class)
class PushIT {
    private static final IpAddress FIRST_GATEWAY = IpAddress.of("127.0.0.2");
    private static final String NO_TEID = "00000000";

    /** The SGSN at 127.0.0.4N has the Nth method. */
    @RegisterExtension
    static final ExtraGateway GATEWAY = new ExtraGateway(Stream.concat(
                    Stream.of(
                            "apns.ims.retention=1m",
                            "apns.ims.home-agents=127.47.0.200/31",
                            "push.activation-time=1500ms",
                            "push.back-off=1s",
                            "push.buffer-packets=5"),
                    Stream.of(PushMethod.values())
                            .flatMap(method -> Stream.of(
                                    "push.sgsns[%d].addresses=%s".formatted(numberOf(method), sgsnOf(method)),
                                    "push.sgsns[%d].method=%s".formatted(numberOf(method), method))))
            .toArray(String[]::new));

    @RegisterExtension
    final Network network = new Network();

    private final Api api = new Api(ExtraGateway.ROOT, RestClient.ROOT);
    private Sgsn home;
    private MobileStation sender;

    @BeforeEach
    void attachASender() {
        home = network.sgsn("127.0.0.49", Sgsns.toward(ExtraGateway.ADDRESS));
        sender = network.station(home);
        sender.attach();
    }

    @ParameterizedTest
    @EnumSource
    void byEachMethodTheUeIsWokenOnceAndGetsItsPacketsInOrder(PushMethod method) {
        // The first gateway of an SGSN that asks need not be the one that remembers.
        MobileStation ue = method == PushMethod.QUERY
                ? station(method, FIRST_GATEWAY, ExtraGateway.ADDRESS)
                : station(method, ExtraGateway.ADDRESS);
        MobileStation other = network.station(network.sgsnAt(sgsnOf(method)));
        IpAddress address = remember(ue, "127.47.0.1" + numberOf(method) + "0", method, 60);

        List<Octets> sent = new ArrayList<>(send(address, 3));
        PduNotification notification = ue.expectNotification();
        assertThat(notification.address().named())
                .isEqualTo(method == PushMethod.UPDATE ? List.of() : List.of(address));
        assertThatThrownBy(() -> other.attach(EndUserAddress.ofIpv4(address), CommonFlags.NONE))
                .hasMessageContaining("SGSN refuses");
        GtpMessage accepted = ue.attach(notification.address(), CommonFlags.NONE);
        sent.addAll(send(address, 2));

        assertThat(Acceptance.read(accepted).address().named())
                .isEqualTo(notification.address().named());

        assertThat(Stations.receiveAll(ue, 5)).isEqualTo(sent);
        assertThat(ue.address()).isEqualTo(address);
        assertThat(ue.requests().poll(request -> request.type() == MessageType.PDU_NOTIFICATION_REQUEST, Duration.ZERO))
                .isEmpty();
    }

    @ParameterizedTest
    @EnumSource(names = {"GRANT", "QUERY", "HAND_OVER"})
    void anAddressThatHasRunOutIsRefusedAndIsFreeAgain(PushMethod method) {
        MobileStation ue = station(method, ExtraGateway.ADDRESS);
        IpAddress address = remember(ue, "127.47.0.1" + numberOf(method) + "1", method, 2);
        send(address, 1);
        PduNotification notification = ue.expectNotification();

        await().until(() -> api.call("GET", path(address), null).status() == 404);

        assertThatThrownBy(() -> ue.attach(notification.address(), CommonFlags.NONE))
                .hasMessageContaining("SGSN refuses");
        await().until(() -> !Lab.redisText().contains(ue.imsi().toString()));
        remember(sender, address.toString(), method, 1);
    }

    @Test
    void aStandardSgsnIsNotifiedOfAReleasedAddressWhichNobodyElseGets() throws IOException {
        String imsi = RawSgsn.newImsi();
        try (RawSgsn sgsn = new RawSgsn("127.0.0.48", ExtraGateway.ADDRESS)) {
            String created = sgsn.ask(16, NO_TEID, sgsn.create(imsi, ""));
            IpAddress address = RawSgsn.addressOf(created);
            String named = "800006f121" + address.octets().toHex();
            sgsn.delete(created);
            assertThat(RawSgsn.cause(sgsn.ask(
                            16, NO_TEID, sgsn.create(RawSgsn.newImsi(), "").replace("800002f121", named))))
                    .isEqualTo(220);
            assertThat(api.call("PUT", path(address), body(sender.imsi(), "127.0.0.49", 5))
                            .status())
                    .isEqualTo(409);

            GATEWAY.crashAndRestart();
            send(address, 1);

            String notification = sgsn.expect(27);
            assertThat(notification)
                    .matches("321b....00000000....0000" + "02" + RawSgsn.tbcd(imsi) + "11.{8}" + named
                            + "83000403696d73" + "8500047f000006");
            assertThat(sgsn.expect(27)).as("its retransmission").isEqualTo(notification);
            String again = sgsn.ask(16, NO_TEID, sgsn.create(imsi, ""));
            assertThat(RawSgsn.addressOf(again)).isEqualTo(address);
            sgsn.delete(again);
        }
    }

    @Test
    void restReportsEachEndingAndAFailureHoldsBackTheNextPackets() throws Exception {
        MobileStation ue = station(PushMethod.TRUST, ExtraGateway.ADDRESS);
        IpAddress address = remember(ue, "127.47.0.102", PushMethod.TRUST, 60);

        CompletableFuture<String> refused = push(address);
        assertThat(ue.refuse(ue.expectNotification())).isEqualTo(Cause.REQUEST_ACCEPTED);
        assertThat(refused.join()).isEqualTo("REFUSED 4");
        long paused = drops("PUSH_PAUSED");
        send(address, 2);
        await().until(() -> drops("PUSH_PAUSED") == paused + 2);

        assertThat(push(address).join()).isEqualTo("NO_ACTIVATION null");
        assertThat(ue.expectNotification()).as("the second attempt").isEqualTo(ue.expectNotification());

        CompletableFuture<String> activated = push(address);
        ue.attach(ue.expectNotification().address(), CommonFlags.NONE);
        assertThat(activated.join()).isEqualTo("ACTIVATED null");
        assertThat(push(address).join()).isEqualTo("ACTIVATED null");

        IpAddress unknown = IpAddress.of("127.47.0.103");
        api.call("PUT", path(unknown), body(RawSgsn.newImsi(), "127.0.0.49", 60))
                .ok();
        assertThat(push(unknown).join()).isEqualTo("REFUSED 194");
        api.call("PUT", path(unknown), body(api.get(path(unknown)).path("imsi").asString(), "127.0.0.47", 60))
                .ok();
        assertThat(push(unknown).join()).isEqualTo("NO_RESPONSE null");
        api.call("DELETE", path(unknown), null).ok();
        assertThat(api.call("POST", path(unknown) + "/push", null).status()).isEqualTo(404);
    }

    @Test
    void aFullBufferKeepsItsOldestPacketsAndTheStreamTellsOfTheActivation() {
        MobileStation ue = station(PushMethod.TRUST, ExtraGateway.ADDRESS);
        IpAddress address = remember(ue, "127.47.0.104", PushMethod.TRUST, 60);
        long full = drops("PUSH_BUFFER_FULL");
        try (EventReader events = Lab.rest().follow(URI.create(RestClient.GATEWAY_ROOT + "/push/events"))) {
            List<Octets> sent = send(address, 8);
            ue.attach(ue.expectNotification().address(), CommonFlags.NONE);

            assertThat(Stations.receiveAll(ue, 5)).isEqualTo(sent.subList(0, 5));
            assertThat(drops("PUSH_BUFFER_FULL")).isEqualTo(full + 3);
            Predicate<EventReader.Event> ofTheUe = event ->
                    event.data().path("imsi").asString().equals(ue.imsi().toString());
            assertThat(api.checked("ActivationEvent", events.next(ofTheUe).data())
                            .path("remembered"))
                    .hasToString("[\"" + address + "\"]");
            assertThat(api.checked("PushEvent", events.next(ofTheUe).data())
                            .path("packets")
                            .asInt())
                    .isEqualTo(5);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRegistrationReplyOfAHomeAgentIsLearntAndItsTunnelledPacketWakesTheUe(boolean careOfIsReused) {
        MobileStation agent = network.station(home);
        remember(agent, careOfIsReused ? "127.47.0.201" : "127.47.0.200", PushMethod.TRUST, 60);
        agent.attach();
        MobileStation ue = station(PushMethod.TRUST, ExtraGateway.ADDRESS);
        ue.attach(EndUserAddress.ofIpv4(wake(ue, "127.47.0.105", sgsnOf(PushMethod.TRUST))), CommonFlags.NONE);
        IpAddress homeAddress = IpAddress.of("198.51.100.7");

        reply(sender, ue, "0300" + "003c" + "c6336408");
        reply(agent, ue, "0383" + "003c" + "c6336409");
        reply(agent, ue, "0300" + "003c" + "c6336407");
        await().until(() -> api.call("GET", path(homeAddress), null).status() == 200);
        assertThat(Stream.of("198.51.100.8", "198.51.100.9"))
                .map(other -> api.call("GET", path(IpAddress.of(other)), null).status())
                .containsOnly(404);
        IpAddress careOf = ue.address();
        ue.deactivate(PRIMARY);
        api.call("DELETE", path(careOf), null).ok();
        if (careOfIsReused) {
            MobileStation successor = network.station(home);
            successor.attach(EndUserAddress.ofIpv4(wake(successor, careOf.toString(), "127.0.0.49")), CommonFlags.NONE);
        }
        Octets inner = UdpPackets.build(IpAddress.of("192.0.2.1"), homeAddress, 9, 0, 0);
        agent.send(
                PRIMARY,
                Octets.fromHex("4500%04x0000000040040000".formatted(20 + inner.length())
                        + agent.address().octets().toHex()
                        + careOf.octets().toHex()
                        + inner.toHex()));
        ue.attach(ue.expectNotification().address(), CommonFlags.NONE);

        assertThat(ue.address()).isEqualTo(homeAddress);
        assertThat(ue.receive(inner)).hasValue(PRIMARY);
        reply(agent, ue, "0300" + "0000" + "c6336407");
        await().until(() -> api.call("GET", path(homeAddress), null).status() == 404);
    }

    @Test
    void aUeThatIsAtAnotherGatewayGetsItsPacketsFromTheFirstAndIsWokenFromThereAgain() {
        MobileStation ue = station(PushMethod.TRUST, FIRST_GATEWAY, ExtraGateway.ADDRESS);
        IpAddress address = remember(ue, "127.47.0.106", PushMethod.TRUST, 60);
        for (int round = 0; round < 2; round++) {
            Octets held = send(address, 1).get(0);

            GtpMessage accepted = ue.attach(ue.expectNotification().address(), CommonFlags.NONE);

            assertThat(Acceptance.read(accepted).ggsn().controlAddress()).isEqualTo(FIRST_GATEWAY);
            assertThat(ue.receive(held)).hasValue(PRIMARY);
            assertThat(sender.sendPacket(PRIMARY, ue, 9)).hasValue(PRIMARY);
            assertThat(api.get(path(address)).path("servedBy").asString()).isEqualTo("127.0.0.2");
            ue.deactivate(PRIMARY);
            await().until(() -> api.get(path(address)).path("servedBy").isNull());
        }
    }

    @Test
    void aVisitEndsWhenItsGatewayKeepsSayingThatItHasNoSuchTunnel() throws IOException {
        MobileStation ue = station(PushMethod.TRUST, FIRST_GATEWAY, ExtraGateway.ADDRESS);
        IpAddress address = wake(ue, "127.47.0.107", sgsnOf(PushMethod.TRUST));
        Teid visited = Acceptance.read(ue.attach(EndUserAddress.ofIpv4(address), CommonFlags.NONE))
                .ggsn()
                .control(Teid.NONE)
                .teid();
        await().until(() -> !api.get(path(address)).path("servedBy").isNull());
        byte[] indication = new ErrorIndication(new TunnelEnd(FIRST_GATEWAY, visited))
                .encode()
                .toByteArray();

        try (RawUdp gateway = new RawUdp("127.0.0.2", "127.0.0.6", 2152)) {
            Stopwatch doubting = Stopwatch.createStarted();
            await().until(() -> {
                gateway.send(indication);
                return api.get(path(address)).path("servedBy").isNull();
            });
            assertThat(doubting.elapsed()).isGreaterThan(Duration.ofMillis(1_800));
        }
    }

    @Test
    void everyAddressOfAUeFollowsItsLastSgsn() {
        MobileStation ue = network.station(home);
        ue.attach();
        IpAddress other = remember(ue, "198.51.100.20", PushMethod.TRUST, 60);

        ue.deactivate(PRIMARY);

        assertThat(api.get(path(other)).path("sgsn").asString()).isEqualTo("127.0.0.49");
    }

    @Test
    void anSgsnThatHasLostAHandedAddressGetsItAgain() {
        MobileStation before = station(PushMethod.HAND_OVER, ExtraGateway.ADDRESS);
        IpAddress address = remember(before, "127.47.0.108", PushMethod.HAND_OVER, 60);
        send(address, 1);
        before.refuse(before.expectNotification());
        network.sgsnAt(sgsnOf(PushMethod.HAND_OVER)).close();
        MobileStation ue = network.sameAs(
                before,
                network.sgsn(sgsnOf(PushMethod.HAND_OVER), Sgsns.toward(PushMethod.HAND_OVER, ExtraGateway.ADDRESS)));

        CompletableFuture<String> pushed = push(address);
        EndUserAddress named = ue.expectNotification().address();
        assertThatThrownBy(() -> ue.attach(named, CommonFlags.NONE)).hasMessageContaining("SGSN refuses");
        ue.attach(ue.expectNotification().address(), CommonFlags.NONE);

        assertThat(pushed.join()).isEqualTo("ACTIVATED null");
    }

    @Test
    void aFaultyAddressIsRefusedWithItsCause() {
        String good = body(sender.imsi(), "127.0.0.49", 60);
        Map.of(
                        body("12", "127.0.0.49", 60),
                        "imsi",
                        body(sender.imsi(), "sgsn-1", 60),
                        "'sgsn-1' is not an IP address",
                        body(sender.imsi(), "0.0.0.0", 60),
                        "no host's address",
                        body(sender.imsi(), "127.0.0.49", 0),
                        "lifetimeSeconds",
                        "{}",
                        "imsi is missing")
                .forEach((body, cause) -> assertThat(api.call("PUT", "/apns/ims/addresses/10.0.0.1", body)
                                .problem())
                        .startsWith("400")
                        .contains(cause));
        assertThat(api.call("PUT", "/apns/web/addresses/10.0.0.1", good).problem())
                .isEqualTo("404 this gateway has no APN web");
    }

    private static int numberOf(PushMethod method) {
        return List.of(PushMethod.values()).indexOf(method);
    }

    private static String sgsnOf(PushMethod method) {
        return "127.0.0.4" + numberOf(method);
    }

    private MobileStation station(PushMethod method, IpAddress... gateways) {
        return network.station(network.sgsn(sgsnOf(method), Sgsns.toward(method, gateways)));
    }

    @CanIgnoreReturnValue
    private IpAddress remember(MobileStation ue, String address, PushMethod method, int seconds) {
        api.call("PUT", path(IpAddress.of(address)), body(ue.imsi(), sgsnOf(method), seconds))
                .ok();
        return IpAddress.of(address);
    }

    private IpAddress wake(MobileStation ue, String address, String sgsn) {
        api.call("PUT", path(IpAddress.of(address)), body(ue.imsi(), sgsn, 60)).ok();
        send(IpAddress.of(address), 1);
        return ue.expectNotification().address().named().get(0);
    }

    @CanIgnoreReturnValue
    private List<Octets> send(IpAddress to, int count) {
        return Stream.generate(() -> sender.sendTo(PRIMARY, to, 9)).limit(count).toList();
    }

    /** @param start the type and the code, the lifetime, and the home address */
    private static void reply(MobileStation from, MobileStation to, String start) {
        Octets datagram = Octets.fromHex("01b2" + "9c40" + "001c" + "0000" + start
                + from.address().octets().toHex() + "00".repeat(8));
        Octets packet = IpPackets.build(from.address(), to.address(), 0, 17, datagram, 6);
        await().until(() -> {
            from.send(PRIMARY, packet);
            return to.receive(packet).isPresent();
        });
    }

    private CompletableFuture<String> push(IpAddress address) {
        return CompletableFuture.supplyAsync(
                        () -> api.call("POST", path(address) + "/push", null).ok())
                .thenApply(result -> result.path("outcome").asString() + " " + result.path("cause"));
    }

    private long drops(String reason) {
        return api.get("/traffic").at("/downlink/drops").path(reason).asLong(0);
    }

    private static String path(IpAddress address) {
        return "/apns/ims/addresses/" + address;
    }

    private static String body(Object imsi, String sgsn, int seconds) {
        return "{'imsi': '%s', 'sgsn': '%s', 'lifetimeSeconds': %d}".formatted(imsi, sgsn, seconds);
    }
}
