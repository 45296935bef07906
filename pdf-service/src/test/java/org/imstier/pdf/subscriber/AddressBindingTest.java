package org.imstier.pdf.subscriber;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.pdf.subscriber.Script.ALL_EVENTS;
import static org.imstier.pdf.subscriber.Script.EPS;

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
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.SessionOptions;
import org.imstier.diameter.common.AccessType;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.BearerId;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.PccRule;
import org.imstier.diameter.gx.RuleReport;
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

    private static final MediaComponent AUDIO = Script.media(1, MediaType.AUDIO, 38_000);
    private static final MediaComponent VIDEO = Script.media(2, MediaType.VIDEO, 400_000);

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
        Script script = new Script("").attach(EPS, true);
        Map<String, PccRule> gateway = new HashMap<>();
        Map<String, Long> rates = new HashMap<>();
        List<Step> thenCalm = Stream.concat(steps.stream(), Stream.of(Step.ANSWER, Step.WAIT, Step.ANSWER))
                .toList();

        for (int i = 0; i < thenCalm.size(); i++) {
            Step step = thenCalm.get(i);
            String call = "af" + calls.get(i % calls.size());
            switch (step) {
                case SMALL, LARGE -> {
                    rates.put(call, step == Step.SMALL ? 20_000L : 64_000L);
                    script.rx(call, Script.media(1, MediaType.AUDIO, rates.get(call)));
                }
                case END -> {
                    rates.remove(call);
                    script.end(call);
                }
                case WAIT -> script.pass(script.sent.isEmpty() ? Script.PATIENCE : Duration.ZERO);
                case ANSWER, LOSE_REQUEST, LOSE_ANSWER ->
                    script.take(Push.Rules.class).forEach(push -> {
                        if (step != Step.LOSE_REQUEST) {
                            push.change().remove().forEach(gateway::remove);
                            push.change()
                                    .install()
                                    .forEach(rule -> gateway.put(rule.rule().name(), rule));
                        }
                        script.finish(push, step == Step.ANSWER);
                    });
            }
            assertThat(script.sent).hasSizeLessThan(2);
            assertThat(gateway.values()).map(PccRule::precedence).doesNotHaveDuplicates();
        }

        assertThat(gateway.values())
                .map(rule -> rule.rule().flow().qos().rate().uplink())
                .containsExactlyInAnyOrderElementsOf(rates.values().stream()
                        .flatMap(rate -> Stream.of(rate, 2_600L))
                        .toList());
        assertThat(script.subscriber.dueAt()).isEmpty();
    }

    @Test
    void aRequestWhosePdfDiedIsSentAgainOnlyWhenItsTimeIsUp() {
        Script script = new Script("").attach(EPS, true);
        script.rx("af", AUDIO);
        script.sent.clear();

        script.pass(Script.PATIENCE.minusMillis(1));
        assertThat(script.sent).isEmpty();
        script.pass(Duration.ofMillis(1));
        assertThat(script.acknowledge().install()).hasSize(2);
    }

    @Test
    void flowsShareABearerByQciPriorityAndGroup() {
        Script script = new Script("").attach(EPS, true);
        script.rx("first", AUDIO, VIDEO);
        script.rx("second", AUDIO);
        script.ask("sos", AfInterface.RX, new SessionOptions(null, true, List.of(), null), AUDIO);
        script.ask(
                "alone",
                AfInterface.GQ,
                new SessionOptions(null, false, List.of(), List.of(new FlowGroup(List.of(new Flows(1, List.of()))))),
                AUDIO);

        assertThat(script.contexts())
                .map(context -> context.decision().qos())
                .map(qos ->
                        qos.qci() + " " + qos.arp().level() + " " + qos.rate().uplink())
                .containsExactly("1 9 81200", "2 10 402600", "1 1 40600", "1 9 40600");
    }

    @Test
    void aTokenTakesItsFlowsOffTheNetworksBearerWithoutRemovingTheirRules() {
        Script script = new Script("").attach(EPS, true);
        script.ask("af", AfInterface.GQ, ALL_EVENTS, AUDIO);
        script.acknowledge();

        script.present(6, "af");

        assertThat(script.contexts())
                .singleElement()
                .matches(context -> context.nsapi().value() == 6);
        assertThat(script.take(Push.Rules.class)).isEmpty();
    }

    @Test
    void aRuleForEachComponentHasTheSumOfItsFlows() {
        Script script = new Script("gateway: {rule-per: component}").attach(EPS, true);
        script.ask("af", AfInterface.RX, ALL_EVENTS, AUDIO);

        Rule rule = Iterables.getOnlyElement(script.acknowledge().install()).rule();
        assertThat(rule.flow().qos().rate()).isEqualTo(new Bitrate(40_600, 40_600));
        assertThat(rule.flow().filters()).hasSize(4);

        script.report(RuleReport.Status.INACTIVE, null, rule.name());
        assertThat(script.told()).containsExactly("ASR BEARER_RELEASED");
    }

    @Test
    void eachReportReachesTheAfOnceAndAReleasedFlowWaitsForTheAfToAskAgain() {
        Script script = new Script("").attach(EPS, true);
        script.ask("af", AfInterface.RX, ALL_EVENTS, AUDIO, VIDEO);
        assertThat(script.acknowledge().reportAllocation()).isTrue();
        String audio = Script.rule(1, 1, 1);

        script.report(RuleReport.Status.ACTIVE, null, audio);
        script.report(RuleReport.Status.TEMPORARILY_INACTIVE, null, audio);
        script.report(RuleReport.Status.TEMPORARILY_INACTIVE, null, audio);
        script.report(RuleReport.Status.ACTIVE, null, audio);
        script.report(RuleReport.Status.INACTIVE, ALLOCATION_FAILURE, Script.rule(1, 2, 1), Script.rule(1, 2, 2));

        assertThat(script.told())
                .containsExactly(
                        "SUCCESSFUL_RESOURCES_ALLOCATION [(1,1)]",
                        "LOSS_OF_BEARER [(1,1)]",
                        "RECOVERY_OF_BEARER [(1,1)]",
                        "FAILED_RESOURCES_ALLOCATION [(2,1), (2,2)]");
        assertThat(script.sent).isEmpty();
        script.rx("af", VIDEO);
        assertThat(script.acknowledge().installedNames()).containsExactly(Script.rule(1, 2, 1), Script.rule(1, 2, 2));
    }

    @Test
    void rtcpAloneIsNoCall() {
        Script script = new Script("").attach(EPS, true);
        script.rx("af", AUDIO);
        script.acknowledge();

        script.report(RuleReport.Status.INACTIVE, ALLOCATION_FAILURE, Script.rule(1, 1, 1));

        assertThat(script.told()).containsExactly("ASR INSUFFICIENT_BEARER_RESOURCES");
        assertThat(script.acknowledge().remove()).containsExactly(Script.rule(1, 1, 2));
    }

    @Test
    void aCallThatLostItsAddressGetsNoRulesFromTheNextSessionThere() {
        Script script = new Script("").attach(EPS, true);
        script.rx("af", AUDIO);
        script.acknowledge();
        script.creditControl(CreditControlRequest.termination(Script.GX, 1));
        assertThat(script.told()).containsExactly("ASR BEARER_RELEASED");

        script.attach(EPS, true).pass(Duration.ofSeconds(1));

        assertThat(script.take(Push.Rules.class)).isEmpty();
    }

    @Test
    void aCallThatCameFirstGetsItsRulesOnlyAfterTheGatewayHasHadItsAnswer() {
        Script script = new Script("");
        script.ask("af", AfInterface.GQ, ALL_EVENTS, AUDIO);

        script.attach(EPS, true);
        assertThat(script.sent).isEmpty();
        script.pass(Duration.ofMillis(500));
        assertThat(script.acknowledge().install()).hasSize(2);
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
        Script script = new Script(policy).attach(new AccessType(ipCanType, null), support);

        script.rx("af", AUDIO);

        assertThat(script.sent).hasSize(asks ? 1 : 0);
    }

    /** What was stored when sessions were first bound by address. It must stay readable. */
    @Test
    void opensFormat1WithEverythingThatBindingByAddressStores() throws IOException {
        Script script = new Script("gateway: {default-qci: 5, default-arp: 8, ambr: 1 Mbps}").attach(EPS, true);
        script.ask(
                "af",
                AfInterface.RX,
                new SessionOptions(
                        null,
                        true,
                        Script.ALL_EVENTS.subscriptions(),
                        List.of(new FlowGroup(List.of(new Flows(1, List.of(1)))))),
                AUDIO);
        script.acknowledge();
        script.report(RuleReport.Status.INACTIVE, ALLOCATION_FAILURE, Script.rule(1, 1, 1));
        TftFilter.End any = new TftFilter.End(IpPrefix.of("192.0.2.0/24"), 0, 65_535);
        script.creditControl(CreditControlRequest.update(
                Script.GX,
                1,
                new BearerEvent(
                        BearerEvent.Operation.ESTABLISHMENT,
                        new BearerId(Octets.of(7)),
                        null,
                        BindingMode.ADD,
                        List.of(),
                        List.of(new TftFilter(6, any, any)))));
        script.rx("next", VIDEO);
        Path stored = Path.of("src/test/resources/format-1/subscriber-bound-by-address.json");

        assertThat(new RecordFormat<>(Subscriber.class).decode(Files.readString(stored)))
                .isEqualTo(script.subscriber);
    }
}
