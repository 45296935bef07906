package org.imstier.gateway.userplane;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.gateway.FakeSgsn.MEDIA;
import static org.imstier.gateway.FakeSgsn.PRIMARY;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.FakeSgsn;
import org.imstier.gateway.TestGateway;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.tun.PacketNetwork;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.ip.IpPackets;
import org.imstier.gtp.tunnel.CommonFlags;
import org.imstier.gtp.tunnel.CreateRequest;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class UplinkBatchTest {
    private static final IpAddress HOST = IpAddress.of("203.0.113.1");
    private static final int SPEECH_PORT = 5_000;
    private static final int OCTETS = 200;

    @AutoClose
    private final TestGateway gateway = new TestGateway();

    private final FakeSgsn sgsn = gateway.sgsn("192.0.2.1");
    private final FakeNetwork network = new FakeNetwork();
    private final Teid control = sgsn.attachWithCall();
    private final IpAddress ue = gateway.connection().access().addresses().get(0);
    private final PdpContext media = gateway.connection().require(MEDIA);

    private static final class FakeNetwork implements PacketNetwork {
        final List<Octets> written = new ArrayList<>();
        final List<Runnable> queued = new ArrayList<>();
        boolean isUp = true;

        @Override
        public void start(Consumer<Octets> receiver, Runnable afterTurn) {}

        @Override
        public boolean send(Octets packet) {
            return isUp && written.add(packet);
        }

        @Override
        public void enqueue(ByteBuffer buffer, int at, int length, Outcome outcome) {
            byte[] packet = new byte[length];
            buffer.get(at, packet);
            queued.add(() -> outcome.onWritten(length, send(Octets.owning(packet))));
        }

        @Override
        public void flush() {
            queued.forEach(Runnable::run);
            queued.clear();
        }
    }

    @BeforeEach
    void connect() {
        gateway.bean(UserPlane.class).open(Map.of(new Apn("ims"), network), end -> {}, gateway.bean(Scheduler.class));
    }

    @Test
    void packetsOfKnownAndNewFlowsLeaveInOrderAndAreCounted() {
        List<Octets> packets = List.of(speech(1), speech(2), udp(ue, HOST, 4_002, SPEECH_PORT, 3), speech(4));

        assertThat(send(media, packets)).isEqualTo(2);

        assertThat(network.written).isEqualTo(packets);
        assertThat(uplinkOf(media)).isEqualTo(new Meter.Reading(4, 4 * OCTETS, Map.of()));
    }

    @Test
    void aKnownFlowIsPoliced() {
        assertThat(send(media, Collections.nCopies(20, speech(1)))).isEqualTo(19);

        assertThat(network.written).hasSize(15);
        assertThat(uplinkOf(media).drops()).isEqualTo(Map.of(DropReason.ABOVE_RATE, 5L));
    }

    @Test
    void aKnownFlowOpensNoWayForAnotherSourceOrPort() {
        Octets spoofed = udp(IpAddress.of("10.45.9.9"), HOST, 4_000, SPEECH_PORT, 2);
        Octets stray = udp(ue, HOST, 4_000, SPEECH_PORT + 1, 3);

        send(media, List.of(speech(1), spoofed, spoofed, stray, stray));

        assertThat(network.written).containsExactly(speech(1));
        assertThat(uplinkOf(media).drops())
                .isEqualTo(Map.of(DropReason.FOREIGN_SOURCE, 2L, DropReason.NOT_AUTHORIZED, 2L));
    }

    @Test
    void aKnownFlowEndsWithItsContext() {
        send(media, List.of(speech(1), speech(2)));
        sgsn.delete(control, MEDIA, false);

        send(media, List.of(speech(3)));

        assertThat(network.written).containsExactly(speech(1), speech(2));
    }

    @Test
    void whatTheNetworkRefusesIsCountedAsDropped() {
        network.isUp = false;

        send(media, List.of(speech(1), speech(2), speech(3)));

        assertThat(uplinkOf(media)).isEqualTo(new Meter.Reading(0, 0, Map.of(DropReason.NO_ROUTE, 3L)));
    }

    @Test
    void aKnownFlowStopsLeavingOnceAUeHasItsDestination() {
        IpAddress neighbour = IpAddress.of(ue.equals(IpAddress.of("10.45.0.1")) ? "10.45.0.2" : "10.45.0.1");
        List<Octets> packets = Collections.nCopies(2, udp(ue, neighbour, 7, 7, 1));
        PdpContext primary = gateway.connection().require(PRIMARY);
        send(primary, packets);
        sgsn.ask(new CreateRequest.Primary(
                        new Imsi("001010000000002"),
                        null,
                        new Apn("ims"),
                        EndUserAddress.DYNAMIC_IPV4,
                        sgsn.context(PRIMARY, null),
                        new CommonFlags(false, true))
                .toMessage());

        send(primary, packets);

        assertThat(network.written).hasSize(2);
        assertThat(gateway.bean(Meters.class).total().read(Direction.DOWNLINK).packets())
                .isEqualTo(2);
    }

    @Test
    void theHeaderMayHaveASequenceNumberButNoFault() {
        send(media, List.of(speech(1)));

        int inPlace = gateway.toUserPlane(
                List.of(
                        numbered(0x32, 255, 4 + OCTETS, 0, speech(2)),
                        numbered(0x32, 255, 3 + OCTETS, 0, speech(3)),
                        numbered(0x52, 255, 4 + OCTETS, 0, speech(4)),
                        numbered(0x22, 255, 4 + OCTETS, 0, speech(5)),
                        numbered(0x32, 254, 4 + OCTETS, 0, speech(6)),
                        numbered(0x36, 255, 4 + OCTETS, 0xC0, speech(7)),
                        Octets.of(0x30, 255)),
                sgsn.address());

        assertThat(inPlace).isEqualTo(1);
        assertThat(network.written).containsExactly(speech(1), speech(2));
    }

    private Octets numbered(int flags, int type, int length, int nextExtension, Octets packet) {
        return new OctetWriter()
                .u8(flags)
                .u8(type)
                .u16(length)
                .u32(media.uplinkTeid().value())
                .u16(1)
                .u8(0)
                .u8(nextExtension)
                .put(packet)
                .toOctets();
    }

    @CanIgnoreReturnValue
    private int send(PdpContext context, List<Octets> packets) {
        return gateway.toUserPlane(
                packets.stream()
                        .map(packet -> GtpPacket.encodeUserData(context.uplinkTeid(), packet))
                        .toList(),
                sgsn.address());
    }

    private Meter.Reading uplinkOf(PdpContext context) {
        return gateway.bean(Meters.class).of(context).read(Direction.UPLINK);
    }

    private Octets speech(int number) {
        return udp(ue, HOST, 4_000, SPEECH_PORT, number);
    }

    private static Octets udp(IpAddress from, IpAddress to, int fromPort, int toPort, int number) {
        Octets udp = new OctetWriter()
                .u16(fromPort)
                .u16(toPort)
                .u16(OCTETS - 20)
                .u16(0)
                .u8(number)
                .zeros(OCTETS - 29)
                .toOctets();
        return IpPackets.build(from, to, 0, FlowDescription.UDP, udp, 6);
    }
}
