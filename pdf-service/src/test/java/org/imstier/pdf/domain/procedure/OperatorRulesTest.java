package org.imstier.pdf.domain.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.imstier.pdf.domain.procedure.Scenario.EPS;
import static org.imstier.pdf.domain.procedure.Scenario.GX;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.pdf.domain.rules.RuleUpdate;
import org.imstier.policy.file.RuleReader;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.operator.RuleName;
import org.junit.jupiter.api.Test;

class OperatorRulesTest {
    private static final String FILTER = "permit out ip from 192.0.2.0/24 to any";
    private static final Map<String, Object> ZERO_RATED = Map.of("qci", 9, "filters", FILTER, "rating-group", 7);

    private final Scenario scenario = new Scenario("").attach(EPS, true);

    @Test
    void aChangeThatDropsAValueRemovesTheRuleFirst() {
        put(ZERO_RATED);
        scenario.acknowledge();

        put(Map.of("qci", 9, "filters", FILTER));
        assertThat(scenario.acknowledge().remove()).containsExactly("rule");
        assertThat(scenario.acknowledge().install())
                .singleElement()
                .matches(rule -> rule.rule().ratingGroup() == null);

        put(Map.of());
        assertThat(scenario.acknowledge().remove()).containsExactly("rule");
        assertThat(scenario.acknowledge().activate()).containsExactly("rule");
        assertThat(status().state()).isEqualTo(OperatorRuleChanges.State.INSTALLED);
    }

    @Test
    void aRuleThatTheGatewayReportsAsFailedIsSentAgainOnlyWhenItIsPutAgain() {
        put(Map.of());
        scenario.refuse(new RuleStatusReport(List.of("rule"), null, RuleStatusReport.Status.INACTIVE, 1L));

        scenario.pass(Duration.ofMinutes(1));
        assertThat(scenario.sent).isEmpty();
        assertThat(status().reason()).isEqualTo("the gateway has reported Rule-Failure-Code 1");

        put(Map.of());
        assertThat(status().state()).isEqualTo(OperatorRuleChanges.State.PENDING);
        assertThat(scenario.acknowledge().activate()).containsExactly("rule");
    }

    @Test
    void aRefusedChangeLeavesTheVersionThatTheGatewayHasKept() {
        put(ZERO_RATED);
        scenario.acknowledge();

        put(Map.of("qci", 8, "filters", FILTER, "rating-group", 7));
        scenario.refuse();

        assertThat(scenario.sent).isEmpty();
        assertThat(status().rule().definition().flow().qos().qci().value()).isEqualTo(9);
        assertThat(status().state()).isEqualTo(OperatorRuleChanges.State.INSTALLED);
    }

    @Test
    void aCallsRulesComeBeforeTheOperators() {
        put(ZERO_RATED);
        assertThat(scenario.acknowledge().install())
                .map(RuleUpdate.Install::precedence)
                .containsExactly(1_000);

        scenario.rx("call", Scenario.media(1, MediaType.AUDIO, 38_000));
        assertThat(scenario.acknowledge().install())
                .map(RuleUpdate.Install::precedence)
                .containsExactly(1, 2);
    }

    @Test
    void aRuleThatNoPacketOfTheUeCanMatchIsRefused() {
        assertThatThrownBy(() -> put(Map.of("qci", 9, "filters", "permit out ip from 2001:db8::/32 to any")))
                .hasMessage(
                        "rule rule is not installed: its filters are all of an address family that the UE does not have");
    }

    private void put(Map<String, Object> fields) {
        scenario.apply(OperatorRuleChanges.put(
                scenario.subscriber, any -> true, RuleReader.read(new RuleName("rule"), fields)));
    }

    private OperatorRuleChanges.Status status() {
        return Iterables.getOnlyElement(OperatorRuleChanges.statusIn(
                scenario.subscriber.gatewaySession(GX).orElseThrow(), List.of()));
    }
}
