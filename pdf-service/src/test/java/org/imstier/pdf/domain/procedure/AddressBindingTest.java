package org.imstier.pdf.domain.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.pdf.domain.procedure.Scenario.ALL_EVENTS;
import static org.imstier.pdf.domain.procedure.Scenario.EPS;

import com.google.common.collect.Iterables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpPrefix;
import org.imstier.pdf.domain.AccessNetwork;
import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.pdf.domain.rules.RuleUpdate;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.binding.FlowGroup;
import org.imstier.policy.binding.Flows;
import org.imstier.policy.binding.TftFilter;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.store.table.RecordFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AddressBindingTest {

    private static final MediaComponent AUDIO = Scenario.media(1, MediaType.AUDIO, 38_000);
    private static final MediaComponent VIDEO = Scenario.media(2, MediaType.VIDEO, 400_000);

    private static final long ALLOCATION_FAILURE = 10;

    enum Step {
        SMALL,
        LARGE,
        END,
        ANSWER,
        LOSE_REQUEST,
        LOSE_ANSWER,
        WAIT
    }

    /** The gateway is a plain map, to which a request is applied whether or not its answer gets back. */
    @Property(seed = "41", tries = 1500)
    void aGatewayEndsWithTheLatestRulesWhateverIsLostAndNeverHasTwoRequests(
            @ForAll @Size(max = 40) List<Step> steps,
            @ForAll @Size(40) List<@IntRange(min = 1, max = 3) Integer> calls) {
        Scenario scenario = new Scenario("").attach(EPS, true);
        Map<String, RuleUpdate.Install> gateway = new HashMap<>();
        Map<String, Long> rates = new HashMap<>();
        List<Step> thenCalm = Stream.concat(steps.stream(), Stream.of(Step.ANSWER, Step.WAIT, Step.ANSWER))
                .toList();

        for (int i = 0; i < thenCalm.size(); i++) {
            Step step = thenCalm.get(i);
            String call = "af" + calls.get(i % calls.size());
            switch (step) {
                case SMALL, LARGE -> {
                    rates.put(call, step == Step.SMALL ? 20_000L : 64_000L);
                    scenario.rx(call, Scenario.media(1, MediaType.AUDIO, rates.get(call)));
                }
                case END -> {
                    rates.remove(call);
                    scenario.end(call);
                }
                case WAIT -> scenario.pass(scenario.sent.isEmpty() ? Scenario.TIMEOUT : Duration.ZERO);
                case ANSWER, LOSE_REQUEST, LOSE_ANSWER ->
                    scenario.take(GatewayUpdate.Rules.class).forEach(push -> {
                        if (step != Step.LOSE_REQUEST) {
                            push.change().remove().forEach(gateway::remove);
                            push.change()
                                    .install()
                                    .forEach(rule -> gateway.put(rule.rule().name(), rule));
                        }
                        scenario.finish(push, step == Step.ANSWER);
                    });
            }
            assertThat(scenario.sent).hasSizeLessThan(2);
            assertThat(gateway.values()).map(RuleUpdate.Install::precedence).doesNotHaveDuplicates();
        }

        assertThat(gateway.values())
                .map(rule -> rule.rule().flow().qos().rate().uplink())
                .containsExactlyInAnyOrderElementsOf(rates.values().stream()
                        .flatMap(rate -> Stream.of(rate, 2_600L))
                        .toList());
        assertThat(scenario.subscriber.dueAt()).isEmpty();
    }

    @Test
    void aRequestWhosePdfDiedIsSentAgainOnlyWhenItsTimeIsUp() {
        Scenario scenario = new Scenario("").attach(EPS, true);
        scenario.rx("af", AUDIO);
        scenario.sent.clear();

        scenario.pass(Scenario.TIMEOUT.minusMillis(1));
        assertThat(scenario.sent).isEmpty();
        scenario.pass(Duration.ofMillis(1));
        assertThat(scenario.acknowledge().install()).hasSize(2);
    }

    @Test
    void flowsShareABearerByQciPriorityAndGroup() {
        Scenario scenario = new Scenario("").attach(EPS, true);
        scenario.rx("first", AUDIO, VIDEO);
        scenario.rx("second", AUDIO);
        scenario.ask("sos", AfKind.RX, new AfRequest.Options(null, true, List.of(), null), AUDIO);
        scenario.ask(
                "alone",
                AfKind.GQ,
                new AfRequest.Options(null, false, List.of(), List.of(new FlowGroup(List.of(new Flows(1, List.of()))))),
                AUDIO);

        assertThat(scenario.contexts())
                .map(context -> context.decision().qos())
                .map(qos ->
                        qos.qci() + " " + qos.arp().level() + " " + qos.rate().uplink())
                .containsExactly("1 9 81200", "2 10 402600", "1 1 40600", "1 9 40600");
    }

    @Test
    void aTokenTakesItsFlowsOffTheNetworksBearerWithoutRemovingTheirRules() {
        Scenario scenario = new Scenario("").attach(EPS, true);
        scenario.ask("af", AfKind.GQ, ALL_EVENTS, AUDIO);
        scenario.acknowledge();

        scenario.present(6, "af");

        assertThat(scenario.contexts())
                .singleElement()
                .matches(context -> context.nsapi().value() == 6);
        assertThat(scenario.take(GatewayUpdate.Rules.class)).isEmpty();
    }

    @Test
    void aRuleForEachComponentHasTheSumOfItsFlows() {
        Scenario scenario = new Scenario("gateway: {rule-per: component}").attach(EPS, true);
        scenario.ask("af", AfKind.RX, ALL_EVENTS, AUDIO);

        Rule rule = Iterables.getOnlyElement(scenario.acknowledge().install()).rule();
        assertThat(rule.flow().qos().rate()).isEqualTo(new Bitrate(40_600, 40_600));
        assertThat(rule.flow().filters()).hasSize(4);

        scenario.report(RuleStatusReport.Status.INACTIVE, null, rule.name());
        assertThat(scenario.told()).containsExactly("ASR BEARER_RELEASED");
    }

    @Test
    void eachReportReachesTheAfOnceAndAReleasedFlowWaitsForTheAfToAskAgain() {
        Scenario scenario = new Scenario("").attach(EPS, true);
        scenario.ask("af", AfKind.RX, ALL_EVENTS, AUDIO, VIDEO);
        assertThat(scenario.acknowledge().reportAllocation()).isTrue();
        String audio = Scenario.rule(1, 1, 1);

        scenario.report(RuleStatusReport.Status.ACTIVE, null, audio);
        scenario.report(RuleStatusReport.Status.TEMPORARILY_INACTIVE, null, audio);
        scenario.report(RuleStatusReport.Status.TEMPORARILY_INACTIVE, null, audio);
        scenario.report(RuleStatusReport.Status.ACTIVE, null, audio);
        scenario.report(
                RuleStatusReport.Status.INACTIVE, ALLOCATION_FAILURE, Scenario.rule(1, 2, 1), Scenario.rule(1, 2, 2));

        assertThat(scenario.told())
                .containsExactly(
                        "SUCCESSFUL_RESOURCES_ALLOCATION [(1,1)]",
                        "LOSS_OF_BEARER [(1,1)]",
                        "RECOVERY_OF_BEARER [(1,1)]",
                        "FAILED_RESOURCES_ALLOCATION [(2,1), (2,2)]");
        assertThat(scenario.sent).isEmpty();
        scenario.rx("af", VIDEO);
        assertThat(scenario.acknowledge().installedNames())
                .containsExactly(Scenario.rule(1, 2, 1), Scenario.rule(1, 2, 2));
    }

    @Test
    void rtcpAloneIsNoCall() {
        Scenario scenario = new Scenario("").attach(EPS, true);
        scenario.rx("af", AUDIO);
        scenario.acknowledge();

        scenario.report(RuleStatusReport.Status.INACTIVE, ALLOCATION_FAILURE, Scenario.rule(1, 1, 1));

        assertThat(scenario.told()).containsExactly("ASR INSUFFICIENT_BEARER_RESOURCES");
        assertThat(scenario.acknowledge().remove()).containsExactly(Scenario.rule(1, 1, 2));
    }

    @Test
    void aCallThatLostItsAddressGetsNoRulesFromTheNextSessionThere() {
        Scenario scenario = new Scenario("").attach(EPS, true);
        scenario.rx("af", AUDIO);
        scenario.acknowledge();
        scenario.detach(Scenario.GX);
        assertThat(scenario.told()).containsExactly("ASR BEARER_RELEASED");

        scenario.attach(EPS, true).pass(Duration.ofSeconds(1));

        assertThat(scenario.take(GatewayUpdate.Rules.class)).isEmpty();
    }

    @Test
    void aCallThatCameFirstGetsItsRulesOnlyAfterTheGatewayHasHadItsAnswer() {
        Scenario scenario = new Scenario("");
        scenario.ask("af", AfKind.GQ, ALL_EVENTS, AUDIO);

        scenario.attach(EPS, true);
        assertThat(scenario.sent).isEmpty();
        scenario.pass(Duration.ofMillis(500));
        assertThat(scenario.acknowledge().install()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({
        "0,,'',false",
        "0,true,'',true",
        "5,,'',true",
        "5,false,'',false",
        "5,true,'gateway: {network-bearers: no}',false"
    })
    void theNetworkAsksForBearersWhereTheGatewayAndThePolicyAllowIt(
            long ipCanType, Boolean support, String policy, boolean asks) {
        Scenario scenario = new Scenario(policy).attach(new AccessNetwork(ipCanType, null), support);

        scenario.rx("af", AUDIO);

        assertThat(scenario.sent).hasSize(asks ? 1 : 0);
    }

    /** What was stored when sessions were first bound by address. It must stay readable. */
    @Test
    void opensFormat1WithEverythingThatBindingByAddressStores() throws IOException {
        Scenario scenario = new Scenario("gateway: {default-qci: 5, default-arp: 8, ambr: 1 Mbps}").attach(EPS, true);
        scenario.ask(
                "af",
                AfKind.RX,
                new AfRequest.Options(
                        null,
                        true,
                        Scenario.ALL_EVENTS.subscriptions(),
                        List.of(new FlowGroup(List.of(new Flows(1, List.of(1)))))),
                AUDIO);
        scenario.acknowledge();
        scenario.report(RuleStatusReport.Status.INACTIVE, ALLOCATION_FAILURE, Scenario.rule(1, 1, 1));
        TftFilter.End any = new TftFilter.End(IpPrefix.of("192.0.2.0/24"), 0, 65_535);
        scenario.modify(new BearerRequest(
                BearerRequest.Operation.ESTABLISHMENT,
                new BearerIdentifier(Octets.of(7)),
                null,
                BindingMode.ADD,
                List.of(),
                List.of(new TftFilter(6, any, any))));
        scenario.rx("next", VIDEO);
        Path stored = Path.of("src/test/resources/format-1/subscriber-bound-by-address.json");

        assertThat(new RecordFormat<>(Subscriber.class).decode(Files.readString(stored)))
                .isEqualTo(scenario.subscriber);
    }
}
