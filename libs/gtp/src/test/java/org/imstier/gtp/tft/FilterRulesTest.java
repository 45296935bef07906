package org.imstier.gtp.tft;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.GtpException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FilterRulesTest {
    private static final IpAddress MEMBER = IpAddress.of("10.0.0.1");

    @ParameterizedTest
    @CsvSource({
        "3001401388, its protocol has no ports",
        "30116000000001, its protocol has no SPI",
        "4013886000000001, both a port and an SPI",
        "4013884113881389, two forms",
        "4113891388, ends before it begins",
        "10c0000200ffffff0080000001, both IPv4 and IPv6",
        "2120010db800000000000000000000000081, longer than its address",
        "870800, Ethernet",
        "310000000000000000000000000a000002, 10.0.0.2 is not the member's"
    })
    void aFilterThatNoPacketCouldMatchIsCause217(String components, String reason) {
        assertThatExceptionOfType(GtpException.class)
                .isThrownBy(() -> FilterRules.check(filters(components), MEMBER))
                .withMessageContaining(reason)
                .matches(refusal -> refusal.gtpCause().value() == 217);
    }

    @ParameterizedTest
    @ValueSource(strings = {"310000000000000000000000000a000001", "3100000000000000000000000000000000"})
    void component31IsOnlyForAMember(String component) {
        FilterRules.check(filters(component), MEMBER);

        assertThatThrownBy(() -> FilterRules.check(filters(component), null)).hasMessageContaining("common contexts");
    }

    @Test
    void aPrecedenceThatIsUsedTwiceIsCause218() {
        List<PacketFilter> filters = TrafficFlowTemplate.decode(Octets.fromHex("22" + "3107023011" + "3207023006"))
                .filters();

        assertThatExceptionOfType(GtpException.class)
                .isThrownBy(() -> FilterRules.check(filters, null))
                .matches(refusal -> refusal.gtpCause().value() == 218);
    }

    private static List<PacketFilter> filters(String components) {
        return TrafficFlowTemplate.decode(Octets.fromHex("213100%02x%s".formatted(components.length() / 2, components)))
                .filters();
    }
}
