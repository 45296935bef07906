package org.imstier.pdf.subscriber;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.imstier.pdf.subscriber.Script.EPS;
import static org.imstier.pdf.subscriber.Script.GX;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.imstier.diameter.gx.PccRule;
import org.imstier.diameter.gx.RuleReport;
import org.imstier.policy.file.RuleReader;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.operator.RuleName;
import org.junit.jupiter.api.Test;

class OperatorRulesTest {
    private static final String FILTER = "permit out ip from 192.0.2.0/24 to any";
    private static final Map<String, Object> ZERO_RATED = Map.of("qci", 9, "filters", FILTER, "rating-group", 7);

    private final Script script = new Script("").attach(EPS, true);

    @Test
    void aChangeThatDropsAValueRemovesTheRuleFirst() {
        put(ZERO_RATED);
        script.acknowledge();

        put(Map.of("qci", 9, "filters", FILTER));
        assertThat(script.acknowledge().remove()).containsExactly("rule");
        assertThat(script.acknowledge().install())
                .singleElement()
                .matches(rule -> rule.rule().ratingGroup() == null);

        put(Map.of());
        assertThat(script.acknowledge().remove()).containsExactly("rule");
        assertThat(script.acknowledge().activate()).containsExactly("rule");
        assertThat(status().state()).isEqualTo(OperatorRuleChanges.State.INSTALLED);
    }

    @Test
    void aRuleThatTheGatewayReportsAsFailedIsSentAgainOnlyWhenItIsPutAgain() {
        put(Map.of());
        script.refuse(new RuleReport(List.of("rule"), null, RuleReport.Status.INACTIVE, 1L));

        script.pass(Duration.ofMinutes(1));
        assertThat(script.sent).isEmpty();
        assertThat(status().reason()).isEqualTo("the gateway has reported Rule-Failure-Code 1");

        put(Map.of());
        assertThat(status().state()).isEqualTo(OperatorRuleChanges.State.PENDING);
        assertThat(script.acknowledge().activate()).containsExactly("rule");
    }

    @Test
    void aRefusedChangeLeavesTheVersionThatTheGatewayHasKept() {
        put(ZERO_RATED);
        script.acknowledge();

        put(Map.of("qci", 8, "filters", FILTER, "rating-group", 7));
        script.refuse();

        assertThat(script.sent).isEmpty();
        assertThat(status().rule().definition().flow().qos().qci().value()).isEqualTo(9);
        assertThat(status().state()).isEqualTo(OperatorRuleChanges.State.INSTALLED);
    }

    @Test
    void aCallsRulesComeBeforeTheOperators() {
        put(ZERO_RATED);
        assertThat(script.acknowledge().install()).map(PccRule::precedence).containsExactly(1_000);

        script.rx("call", Script.media(1, MediaType.AUDIO, 38_000));
        assertThat(script.acknowledge().install()).map(PccRule::precedence).containsExactly(1, 2);
    }

    @Test
    void aRuleThatNoPacketOfTheUeCanMatchIsRefused() {
        assertThatThrownBy(() -> put(Map.of("qci", 9, "filters", "permit out ip from 2001:db8::/32 to any")))
                .hasMessage(
                        "rule rule is not installed: its filters are all of an address family that the UE does not have");
    }

    private void put(Map<String, Object> fields) {
        script.apply(OperatorRuleChanges.putting(
                script.subscriber, any -> true, RuleReader.read(new RuleName("rule"), fields)));
    }

    private OperatorRuleChanges.Status status() {
        return Iterables.getOnlyElement(OperatorRuleChanges.statusIn(
                script.subscriber.gatewaySession(GX).orElseThrow(), List.of()));
    }
}
