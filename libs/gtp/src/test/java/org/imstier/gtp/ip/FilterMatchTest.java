package org.imstier.gtp.ip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.imstier.common.data.Octets;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The packets and components are written out, so that no encoder of ours takes part. */
class FilterMatchTest {
    private static final String V4_ADDRESSES = "c0000209" + "0a000001";
    private static final String V6_ADDRESSES = "20010db8000900000000000000000009" + "20010db8000100000000000000000002";
    private static final String PORTS = "1388" + "1770" + "00080000";

    private static final Map<String, String> PACKETS = Map.of(
            "udp4", "45b8001c0000000040110000" + V4_ADDRESSES + PORTS,
            "options4", "460000200000000040110000" + V4_ADDRESSES + "01010100" + PORTS,
            "later4", "4500001c0007000140110000" + V4_ADDRESSES + PORTS,
            "esp4", "4500001c0000000040320000" + V4_ADDRESSES + "0000abcd00000001",
            "ah4", "450000200000000040330000" + V4_ADDRESSES + "110100000000abcd00000001",
            "udp6", "6b81234500081140" + V6_ADDRESSES + PORTS,
            "extended6", "6000000000180040" + V6_ADDRESSES + "2c00010400000000" + "1100000100000007" + PORTS);

    @ParameterizedTest
    @CsvSource({
        "udp4, 10c0000200ffffff00, 10c0000300ffffff00",
        "udp4, 10c0aa0009ff0000ff, 10c0aa0008ff0000ff", // a mask that is no prefix
        "udp4, 110a000001ffffffff, 11c0000209ffffffff",
        "udp4, 3011, 3006",
        "udp4, 401770, 401388",
        "udp4, 4117701771, 41176e176f",
        "udp4, 501388, 501770",
        "udp4, 5113801388, 5113891390",
        "udp4, 70bbfc, 70bcfc",
        "udp4, 310000000000000000000000000a000001, 31000000000000000000000000c0000209",
        "udp4, 3011401770, 3011401771",
        "udp4, 3011, 80000000", // IPv4 has no flow label
        "options4, 401770, 400100",
        "later4, 3011, 401770", // only the first fragment has ports
        "esp4, 600000abcd, 6000000001",
        "ah4, 600000abcd, 6011010000",
        "udp6, 2020010db8000900000000000000000000ffffffffffff00000000000000000000, 1000000000000000" + "00",
        "udp6, 2120010db800090000000000000000000030, 2120010db800010000000000000000000030",
        "udp6, 2320010db800010000000000000000000040, 2320010db800090000000000000000000040",
        "udp6, 3120010db80001000000000000000000ff, 3120010db8000200000000000000000002",
        "udp6, 80012345, 80012346",
        "udp6, 70b8fc, 7000fc",
        "extended6, 3011401770, 302c"
    })
    void eachComponentMatchesItsOwnField(String packet, String matching, String other) {
        assertThat(matches(3, matching, packet)).isTrue();
        assertThat(matches(3, other, packet)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0, true", "1, true", "2, false", "3, true"})
    void anUplinkFilterClaimsNoDownlinkPacket(int direction, boolean matches) {
        assertThat(matches(direction, "3011", "udp4")).isEqualTo(matches);
    }

    @Test
    void aPacketThatIsCutShortIsNoPacket() {
        PACKETS.values().stream()
                .map(Octets::fromHex)
                .forEach(whole -> assertThat(IntStream.range(0, whole.length()))
                        .allSatisfy(length -> assertThat(IpPacket.decode(whole.slice(0, length)))
                                .isEmpty()));
    }

    @Test
    void noDamageMakesTheReaderThrow() {
        Random random = new Random(5);
        long read = 0;
        for (String packet : new TreeMap<>(PACKETS).values()) {
            for (int i = 0; i < 2_000; i++) {
                byte[] damaged = HexFormat.of().parseHex(packet);
                damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
                read += IpPacket.decode(Octets.copyOf(damaged)).stream().count();
            }
        }
        assertThat(read).isBetween(10_000L, 13_999L);
    }

    private static boolean matches(int direction, String components, String packet) {
        Octets tft = Octets.fromHex("21%d100%02x%s".formatted(direction, components.length() / 2, components));
        return FilterMatch.downlink(
                TrafficFlowTemplate.decode(tft).filters().get(0),
                IpPacket.decode(Octets.fromHex(PACKETS.get(packet))).orElseThrow());
    }
}
