package org.imstier.gateway.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.gtp.tft.PacketFilter;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.FlowStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecisionTftTest {
    @Test
    void theUeIsTheLocalEndInBothDirections() {
        Decision decision = decision(Stream.of(
                "permit out 17 from 192.0.2.0/24 to 10.0.0.1 6000",
                "permit in 17 from 10.0.0.1 6000 to 192.0.2.1 5000"));
        PacketFilter taken = new PacketFilter(0, PacketFilter.UPLINK, 0, List.of());

        assertThat(DecisionTft.creating(DecisionTft.filtersOf(decision, List.of(taken)))
                        .encode()
                        .toHex())
                .isEqualTo("22" + "200111" + "10c0000201ffffffff" + "3011" + "401770" + "501388" + "11020e"
                        + "10c0000200ffffff00" + "3011" + "401770");
    }

    @ParameterizedTest
    @CsvSource({"192.0.2.1,14", "2001:db8::1,6"})
    void whatDoesNotFitIsLeftOutAndUplinkComesFirst(String remote, int fitting) {
        Stream<String> many = IntStream.range(5000, 5020)
                .boxed()
                .flatMap(port -> Stream.of(
                        "permit out 17 from any to any " + port, "permit in 17 from any to " + remote + " " + port));

        List<PacketFilter> filters = DecisionTft.filtersOf(decision(many), List.of());

        assertThat(filters).hasSize(fitting).allMatch(filter -> filter.direction() == PacketFilter.UPLINK);
        assertThat(DecisionTft.creating(filters).encode().length()).isLessThanOrEqualTo(255);
    }

    private static Decision decision(Stream<String> filters) {
        AuthorizedFlow flow = new AuthorizedFlow(
                AuthorizedQos.NOTHING,
                FlowStatus.ENABLED,
                filters.map(IpFilterRule::parse).toList());
        return Decision.aggregate(1, List.of(new Rule("r", flow)));
    }
}
