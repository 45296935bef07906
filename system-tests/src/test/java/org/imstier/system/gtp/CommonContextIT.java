package org.imstier.system.gtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.lab.sim.MobileStation.PRIMARY;
import static org.imstier.lab.sim.MobileStation.accepted;
import static org.imstier.system.support.Network.MEDIA;

import java.util.Iterator;
import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.gtp.tunnel.CommonFlags;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.UdpPackets;
import org.imstier.system.support.Capture;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.Stations;
import org.imstier.system.support.Traffic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The APN's best-effort common context. */
@ExtendWith(Lab.class)
class CommonContextIT {
    private static final IpAddress ANY_IPV4 = IpAddress.of("0.0.0.0");
    private static final IpAddress ANY_IPV6 = IpAddress.of("::");
    private static final QosProfile QOS = QosProfile.of(TrafficClass.INTERACTIVE, 64);

    @RegisterExtension
    final Network network = new Network();

    @Test
    void threeUesOfMixedVersionsShareOneTunnelAndEachGetsOnlyItsOwnPackets() throws Exception {
        try (Capture capture = new Capture("common-context")) {
            MobileStation sender = network.station();
            sender.attach(EndUserAddress.decode(Octets.fromHex("f18d")), new CommonFlags(true, false));
            List<MobileStation> members = List.of(member(ANY_IPV4), member(ANY_IPV6), member(ANY_IPV4));
            assertThat(Stations.drain(members.get(1)))
                    .as("its router advertisement")
                    .hasSize(1);

            Iterator<Integer> classes = List.of(44, 28, 8).iterator();
            List<Octets> sent = members.stream()
                    .map(member -> UdpPackets.build(
                            sender.addresses().get(member.address().isV4() ? 0 : 1),
                            member.address(),
                            9,
                            classes.next(),
                            0))
                    .toList();
            sent.forEach(packet -> sender.send(PRIMARY, packet));

            assertThat(members)
                    .map(Stations::drain)
                    .isEqualTo(sent.stream().map(List::of).toList());
            assertThat(members.get(0).sendPacket(PRIMARY, members.get(2), 10)).hasValue(PRIMARY);
            capture.finish();

            String downlink = "gtp.message == 255 && ip.src#1 == 127.0.0.2 && udp.dstport == 9";
            assertThat(capture.rows(downlink, "gtp.teid"))
                    .hasSize(3)
                    .containsOnly(capture.rows(downlink, "gtp.teid").get(0));
            assertThat(capture.rows(downlink, "ip.dsfield.dscp", "ipv6.tclass.dscp"))
                    .containsExactly("46,44", "28 28", "0,8");
            assertThat(capture.rows(
                            "icmpv6.type == 134", "icmpv6.checksum.status", "icmpv6.opt.prefix.length", "ipv6.dst"))
                    .containsExactlyInAnyOrder(
                            "1 64 ff02::1", "1 64 " + members.get(1).address());
        }
    }

    @Test
    void leavingTakesOutOneMemberAndTheLastReleasesTheTunnel() {
        MobileStation first = network.station();
        MobileStation second = network.station();
        MobileStation sender = network.attached().station();
        TunnelEnd tunnel = accepted(first.join(PRIMARY, ANY_IPV4, QOS)).ggsn().user();
        assertThat(accepted(second.join(PRIMARY, ANY_IPV4, QOS)).ggsn().user()).isEqualTo(tunnel);

        assertThat(first.deactivate(PRIMARY)).isEqualTo(Cause.REQUEST_ACCEPTED);
        assertThat(sender.sendPacket(PRIMARY, second, 9)).hasValue(PRIMARY);
        assertThat(sender.sendPacket(PRIMARY, first, 9)).isEmpty();
        assertThat(Lab.rest().ue(first.imsi()).status()).isEqualTo(404);

        second.deactivate(PRIMARY);
        assertThat(accepted(network.station().join(PRIMARY, ANY_IPV4, QOS))
                        .ggsn()
                        .user())
                .isNotEqualTo(tunnel);
    }

    @Test
    void aMemberJoinsWithAnAddressThatItHoldsAndNeverAnothers() {
        MobileStation holder = network.attached().station();
        MobileStation other = member(ANY_IPV4);
        long foreign = Traffic.unclaimed("FOREIGN_SOURCE");

        assertThat(other.join(MEDIA, holder.address(), QOS).cause().value()).isEqualTo(220);
        other.send(PRIMARY, UdpPackets.build(holder.address(), other.address(), 9, 0, 0));
        assertThat(Stations.drain(other)).isEmpty();
        assertThat(Traffic.unclaimed("FOREIGN_SOURCE")).isEqualTo(foreign + 1);

        accepted(holder.join(MEDIA, holder.address(), QOS));
        assertThat(holder.addressOn(MEDIA)).isEqualTo(holder.address());
        assertThat(other.sendPacket(PRIMARY, holder, 9)).hasValue(MEDIA);
        assertThat(holder.deactivate(MEDIA)).isEqualTo(Cause.REQUEST_ACCEPTED);
        assertThat(other.sendPacket(PRIMARY, holder, 9)).hasValue(PRIMARY);
    }

    @Test
    void aMemberCannotChangeTheTunnelForTheOthers() {
        MobileStation first = network.station();
        MobileStation second = network.station();
        QosProfile shared = accepted(first.join(PRIMARY, ANY_IPV4, QOS)).qos();
        QosProfile other = QosProfile.of(TrafficClass.BACKGROUND, 512);

        assertThat(accepted(second.join(PRIMARY, ANY_IPV4, other)).qos()).isEqualTo(shared);
        assertThat(second.modify(PRIMARY, other, null).cause().value()).isEqualTo(200);
        assertThat(first.sendPacket(PRIMARY, second, 9)).hasValue(PRIMARY);
    }

    private MobileStation member(IpAddress family) {
        MobileStation station = network.station();
        accepted(station.join(PRIMARY, family, QOS));
        return station;
    }
}
