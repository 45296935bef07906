package org.imstier.system.gtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.lab.sim.MobileStation.PRIMARY;
import static org.imstier.lab.sim.MobileStation.accepted;
import static org.imstier.system.support.Network.MEDIA;

import com.google.common.base.Stopwatch;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.lab.sim.UdpPackets;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawUdp;
import org.imstier.system.support.Stations;
import org.imstier.system.support.Traffic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the gateway does to packets. */
@ExtendWith(Lab.class)
class UserPlaneIT {
    private static final int PORT = 5000;

    /** With its headers, what 38 kbit/s allows every 20 ms. */
    private static final int SPEECH_FRAME = 67;

    private static final QosProfile BEST_EFFORT = QosProfile.of(TrafficClass.INTERACTIVE, 64);

    @RegisterExtension
    final Network network = new Network();

    @Test
    void rtpPassesStopsOnHoldResumesAndIsPolicedAboveItsRate() throws InterruptedException {
        LabUe alice = network.registered();
        LabUe bob = network.registered();
        PhoneCall call = Network.boundCall(alice, bob, PORT);
        Network.bindAll(bob, call.callee().token());

        assertThat(stream(alice, bob, PORT, 50, 20)).isEqualTo(50);

        call.reInvite(
                alice.audio(PORT).withDirection("inactive").toSdp(),
                bob.audio(PORT).withDirection("inactive").toSdp());
        await().until(() -> Network.flows(alice).get(0).contains("DISABLED"));
        await().until(() ->
                alice.station().sendPacket(MEDIA, bob.station(), PORT).isEmpty());
        Stations.drain(bob.station());
        Map<String, Long> onHold = Traffic.of(alice.station(), MEDIA, "uplink");
        assertThat(stream(alice, bob, PORT, 10, 20)).isZero();
        assertThat(stream(alice, bob, PORT + 1, 3, 20)).as("RTCP").isEqualTo(3);
        assertThat(Traffic.of(alice.station(), MEDIA, "uplink"))
                .isEqualTo(Map.of("packets", onHold.get("packets") + 3, "GATE_CLOSED", onHold.get("GATE_CLOSED") + 10));

        call.reInvite(alice.audio(PORT).toSdp(), bob.audio(PORT).toSdp());
        await().until(() ->
                alice.station().sendPacket(MEDIA, bob.station(), PORT).isPresent());
        assertThat(stream(alice, bob, PORT, 25, 20)).isEqualTo(25);

        Stopwatch flooding = Stopwatch.createStarted();
        int passed = stream(alice, bob, PORT, 500, 2);
        long burst = 3_000 / 95;
        assertThat((long) passed).isBetween(50L, burst + 1 + flooding.elapsed().toMillis() / 20);
        assertThat(Traffic.of(alice.station(), MEDIA, "uplink").get("ABOVE_RATE")
                        + Traffic.of(bob.station(), MEDIA, "downlink").getOrDefault("ABOVE_RATE", 0L))
                .isEqualTo(500 - passed);
    }

    @Test
    void aPacketOfAClosedFlowIsNotMovedToAnotherContextAndNothingElseGetsOntoAnAuthorizedOne() {
        LabUe alice = network.registered();
        LabUe bob = network.registered();
        PhoneCall call = Network.boundCall(alice, bob, PORT);
        MobileStation station = alice.station();

        station.send(MEDIA, packet(alice.address(), bob.address(), 9));
        station.send(PRIMARY, packet(alice.address(), bob.address(), PORT));
        station.send(PRIMARY, packet(bob.address(), bob.address(), 9));
        station.send(PRIMARY, packet(alice.address(), IpAddress.of("192.0.2.1"), 9));
        station.send(PRIMARY, Octets.fromHex("4500"));

        assertThat(Stations.drain(bob.station())).isEmpty();
        assertThat(Traffic.of(station, MEDIA, "uplink")).isEqualTo(Map.of("packets", 0L, "NOT_AUTHORIZED", 1L));
        assertThat(Traffic.of(station, PRIMARY, "uplink"))
                .isEqualTo(Map.of(
                        "packets", 0L, "WRONG_CONTEXT", 1L, "FOREIGN_SOURCE", 1L, "NO_ROUTE", 1L, "MALFORMED", 1L));

        call.reInvite(
                alice.audio(PORT).withDirection("sendonly").toSdp(),
                bob.audio(PORT).withDirection("recvonly").toSdp());
        await().until(() -> bob.station().sendPacket(PRIMARY, station, PORT).isEmpty());
        assertThat(Traffic.of(station, MEDIA, "downlink")).containsEntry("GATE_CLOSED", 1L);
        assertThat(Traffic.of(station, PRIMARY, "downlink")).isEqualTo(Map.of("packets", 0L));
    }

    @Test
    void theDownlinkGoesByPrecedenceThenToTheCommonContextThenToTheOneWithoutATft() {
        MobileStation sender = network.attached().station();
        MobileStation ue = network.attached().station();
        Nsapi range = new Nsapi(6);
        Nsapi single = new Nsapi(7);
        Nsapi common = new Nsapi(8);
        IntFunction<Nsapi> contextOf =
                port -> sender.sendPacket(PRIMARY, ue, port).orElse(null);

        accepted(ue.join(common, ue.address(), BEST_EFFORT));
        accepted(ue.activate(range, BEST_EFFORT, tft("21" + "111405" + "41000a0014")));
        accepted(ue.activate(single, BEST_EFFORT, tft("21" + "110a03" + "40000f")));
        assertThat(Stream.of(15, 16, 99).map(contextOf::apply)).containsExactly(single, range, common);

        accepted(ue.modify(single, BEST_EFFORT, tft("61" + "121e03" + "400063"))); // add
        accepted(ue.modify(single, BEST_EFFORT, tft("81" + "111903" + "40000f"))); // replace
        assertThat(Stream.of(15, 99).map(contextOf::apply)).containsExactly(range, single);

        accepted(ue.modify(single, BEST_EFFORT, tft("a1" + "02"))); // delete a filter
        ue.deactivate(common);
        assertThat(contextOf.apply(99)).isEqualTo(PRIMARY);

        assertThat(ue.modify(range, BEST_EFFORT, tft("40")).cause().value()).isEqualTo(215);
        assertThat(ue.modify(range, BEST_EFFORT, tft("61" + "121505" + "4100140001"))
                        .cause()
                        .value())
                .isEqualTo(217);
        assertThat(ue.modify(range, BEST_EFFORT, tft("61" + "121403" + "400001"))
                        .cause()
                        .value())
                .isEqualTo(218);
        assertThat(ue.activate(common, BEST_EFFORT, null).cause().value()).isEqualTo(221);

        accepted(ue.modify(PRIMARY, BEST_EFFORT, tft("21" + "112803" + "400001")));
        assertThat(contextOf.apply(99)).isNull();
        assertThat(Traffic.of(ue, PRIMARY, "downlink")).containsEntry("NO_CONTEXT", 1L);

        accepted(ue.modify(range, BEST_EFFORT, tft("40"))); // delete the TFT
        assertThat(contextOf.apply(99)).isEqualTo(range);
    }

    @Test
    void theLaterFragmentsOfAPacketFollowItsFirst() {
        MobileStation sender = network.attached().station();
        MobileStation ue = network.attached().station();
        accepted(ue.activate(MEDIA, BEST_EFFORT, tft("21" + "110a03" + "40000f")));
        String addresses =
                sender.address().octets().toHex() + ue.address().octets().toHex();

        for (String fragment : List.of(
                "2000" + "40110000" + addresses + "0001000f00100000",
                "0001" + "40110000" + addresses + "ff".repeat(8))) {
            Octets packet = Octets.fromHex("4500001c1234" + fragment);
            sender.send(PRIMARY, packet);
            assertThat(ue.receive(packet)).hasValue(MEDIA);
        }
    }

    @Test
    void aPacketForAnUnknownTunnelGetsAnErrorIndication() throws IOException {
        try (RawUdp sgsn = new RawUdp(IpAddress.of("127.0.0.4").withPort(2152), "127.0.0.2", 2152)) {
            sgsn.send(HexFormat.of().parseHex("30ff0001" + "0badf00d" + "45"));

            assertThat(HexFormat.of().formatHex(sgsn.receive()))
                    .isEqualTo("321a0010" + "00000000" + "00000000" + "100badf00d" + "8500047f000002");
        }
    }

    /** @return how many arrive */
    private static int stream(LabUe from, LabUe to, int port, int count, int pauseMillis) throws InterruptedException {
        for (int i = 0; i < count; i++) {
            from.station().send(MEDIA, packet(from.address(), to.address(), port));
            Thread.sleep(pauseMillis);
        }
        return Stations.drain(to.station()).size();
    }

    private static Octets packet(IpAddress source, IpAddress destination, int port) {
        return UdpPackets.build(source, destination, port, 0, SPEECH_FRAME);
    }

    private static TrafficFlowTemplate tft(String octets) {
        return TrafficFlowTemplate.decode(Octets.fromHex(octets));
    }
}
