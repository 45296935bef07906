package org.imstier.gateway.userplane;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.ip.IpPacket;
import org.imstier.gtp.ip.IpPackets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlowKeyTest {
    private static final Teid TEID = new Teid(0xF123_4567L);
    private static final int AT = 3;

    @ParameterizedTest
    @CsvSource({
        "198.51.100.200, 203.0.113.129, 17",
        "198.51.100.200, 203.0.113.129, 6",
        "2001:db8::f1, fd00::8000:2, 17",
        "2001:db8::f1, fd00::8000:2, 6"
    })
    void aKeyReadInPlaceIsThatOfTheDecodedPacketHoweverThePacketIsDamaged(String from, String to, int protocol) {
        Octets transport = new OctetWriter().u16(50_000).u16(40_000).zeros(16).toOctets();
        Octets whole = IpPackets.build(IpAddress.of(from), IpAddress.of(to), 0, protocol, transport, 6);
        assertThat(inPlace(whole)).isNotNull();

        for (int at = 0; at < whole.length(); at++) {
            assertAgreement(whole.slice(0, at));
            for (int value = 0; value < 256; value++) {
                byte[] changed = whole.toByteArray();
                changed[at] = (byte) value;
                assertAgreement(Octets.owning(changed));
            }
        }
    }

    private static void assertAgreement(Octets packet) {
        FlowKey key = inPlace(packet);
        if (key != null) {
            assertThat(IpPacket.decode(packet).map(decoded -> FlowKey.uplink(TEID, decoded)))
                    .as("%s", packet)
                    .contains(key);
        }
    }

    private static FlowKey inPlace(Octets packet) {
        ByteBuffer buffer = ByteBuffer.allocate(AT + packet.length()).put(AT, packet.toByteArray());
        return FlowKey.uplink(TEID.value(), buffer, AT, packet.length());
    }
}
