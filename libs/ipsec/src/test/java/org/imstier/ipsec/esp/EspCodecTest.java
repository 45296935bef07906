package org.imstier.ipsec.esp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EspCodecTest {
    /**
     * With the two packets below, from a Samsung SM-T515 in docs/assets/pcapng/ipsec_reg.pcapng of Open5GS (AGPL-3.0).
     */
    private static final SessionKeys KEYS =
            new SessionKeys(Octets.fromHex("00".repeat(16)), Octets.fromHex("e1763cf28cc2e584588800193137ec92"));

    private static final Octets SYN = Octets.fromHex(
            "0000006500000001189d17d4ac39de1100000000a002fffffa3a0000020405140402080a0002e3df000000000103030701020206d24a1d02f9017e7695c87fc0");
    private static final Octets REPLY = Octets.fromHex(
            "000064380000000117d4189d01720c78ac39de12a012fcc0c0520000020405500402080ad1ed5d020002e3df0103030701020206c864bd297e5d04cd34bf56d1");

    private final EspCodec codec = new EspCodec();

    @Test
    void aHandsetsPacketVerifies() {
        EspCodec.Payload payload = codec.open(SYN, Algorithms.MD5_NULL, KEYS);

        assertThat(EspCodec.spiOf(SYN)).isEqualTo(101);
        assertThat(payload.protocol()).isEqualTo(Segments.TCP);
        assertThat(Segments.sourcePort(payload.segment())).isEqualTo(6301);
        assertThat(Segments.destinationPort(payload.segment())).isEqualTo(6100);
    }

    @Test
    void theReplyThatItAcceptedIsWhatWeWouldSend() {
        Octets segment = Segments.addressed(
                Segments.TCP,
                codec.open(REPLY, Algorithms.MD5_NULL, KEYS).segment(),
                IpAddress.of("10.4.128.21"),
                6100,
                IpAddress.of("192.168.101.5"),
                6301);

        assertThat(codec.seal(25_656, new EspCodec.Payload(1, Segments.TCP, segment), Algorithms.MD5_NULL, KEYS))
                .isEqualTo(REPLY);
    }

    @ParameterizedTest
    @EnumSource
    void aChangeOfAnyBitIsFoundByTheIcv(Algorithms algorithms) {
        Octets packet = codec.seal(
                Mechanism.MAX_SPI, new EspCodec.Payload(7, Segments.UDP, Octets.utf8("OPTIONS")), algorithms, KEYS);
        for (int bit = 0; bit < 8 * packet.length(); bit++) {
            byte[] altered = packet.toByteArray();
            altered[bit / 8] ^= (byte) (1 << (bit % 8));

            assertThatThrownBy(() -> codec.open(Octets.copyOf(altered), algorithms, KEYS))
                    .hasMessage("BAD_ICV");
        }
    }

    @Test
    void theReplayWindowTakesEachNumberOnceInAnyOrderWithin64() {
        ReplayWindow window = new ReplayWindow(0);

        assertThat(Stream.of(0L, 2L, 1L, 1L, 100L, 37L, 36L, 100L, Mechanism.MAX_SPI, 101L)
                        .map(window::accept))
                .containsExactly(false, true, true, false, true, true, false, false, true, false);
    }
}
