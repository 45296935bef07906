package org.imstier.policy.decision;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.imstier.policy.media.FlowStatus;

class DecisionTest {

    @Property(seed = "4")
    void ratesAddUpAndTheHighestClassWins(@ForAll("rules") List<Rule> rules) {
        List<AuthorizedQos> parts =
                rules.stream().map(rule -> rule.flow().qos()).toList();

        Decision decision = Decision.aggregate(1, rules);

        assertThat(decision.rules()).isEqualTo(rules);
        assertThat(decision.qos().rate().uplink())
                .isEqualTo(Math.min(
                        0xFFFF_FFFFL,
                        parts.stream().mapToLong(qos -> qos.rate().uplink()).sum()));
        assertThat(decision.qos().rate().downlink())
                .isEqualTo(Math.min(
                        0xFFFF_FFFFL,
                        parts.stream().mapToLong(qos -> qos.rate().downlink()).sum()));
        assertThat(decision.qos().qosClass().qci())
                .isEqualTo(parts.stream()
                        .mapToInt(qos -> qos.qosClass().qci())
                        .min()
                        .orElse(9));
    }

    @Property(seed = "5")
    void theOrderOfCallsDoesNotMatter(@ForAll("rules") List<Rule> rules, @ForAll Random random) {
        List<Rule> shuffled = new ArrayList<>(rules);
        Collections.shuffle(shuffled, random);

        assertThat(Decision.aggregate(1, shuffled).qos())
                .isEqualTo(Decision.aggregate(1, rules).qos());
    }

    @Provide
    Arbitrary<List<Rule>> rules() {
        Arbitrary<Long> rates = Arbitraries.longs().between(0, Bitrate.MAX);
        return Combinators.combine(Arbitraries.of(QosClass.class), rates, rates, Arbitraries.of(FlowStatus.class))
                .as((qosClass, up, down, gate) -> new Rule(
                        "rule",
                        new AuthorizedFlow(new AuthorizedQos(qosClass, new Bitrate(up, down)), gate, List.of())))
                .list()
                .ofMaxSize(8);
    }
}
