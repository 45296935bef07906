package org.imstier.pdf.domain.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.af.AfSessionAttributes;
import org.imstier.pdf.domain.af.BearerStatus;
import org.imstier.pdf.domain.af.GrantedQos;
import org.imstier.pdf.domain.af.ProvisionalMedia;
import org.imstier.pdf.domain.af.RetrySchedule;
import org.imstier.pdf.domain.binding.TokenBinding;
import org.imstier.pdf.domain.rules.OperatorRules;
import org.imstier.pdf.domain.rules.RuleProvisioning;
import org.imstier.pdf.domain.session.BearerAuthorization;
import org.imstier.pdf.domain.session.BearerContext;
import org.imstier.pdf.domain.session.BoundCall;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.pdf.domain.session.IpCanAttributes;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.FlowUsage;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaSubComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.RequestedBandwidth;
import org.imstier.policy.media.RtcpBandwidth;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.policy.operator.Profile;
import org.imstier.policy.operator.Subject;
import org.imstier.policy.token.TokenId;
import org.imstier.store.table.RecordFormat;
import org.junit.jupiter.api.Test;

class SubscriberTest {
    private static final PeerName NODE = new PeerName(new DiameterIdentity("node.test"), new DiameterIdentity("test"));
    private static final UeAddress ADDRESS = UeAddress.of(IpAddress.of("10.0.0.1"));
    private static final SessionId GX = new SessionId("gx");
    private static final Duration DELAY = Duration.ofSeconds(1);
    private static final FlowId RTP = new FlowId(1, 1);
    private static final FlowId RTCP = new FlowId(1, 2);
    private static final int CALLS = 4;
    private static final int BEARERS = 3;
    private static final OperatorPolicy POLICY = new OperatorPolicy(Profile.builtIn(DELAY), List.of());

    private Subscriber subscriber = attached();
    private Instant now = Instant.EPOCH;

    /** What happens to a subscriber. Each step has all the arguments that any kind needs. */
    record Step(Kind kind, int call, int bearer, long rate, Set<FlowId> flows) {}

    enum Kind {
        OFFER,
        END,
        ADD,
        REPLACE,
        RELEASE
    }

    /** Checks each decision against a plain model: which context each flow is on, and each call's rate. */
    @Property(seed = "15", tries = 2000)
    void eachContextHasOneDecisionThatCoversExactlyItsFlows(@ForAll("steps") List<Step> steps) {
        subscriber = attached();
        Map<Integer, Long> rates = new HashMap<>();
        Map<Map.Entry<Integer, FlowId>, Integer> places = new HashMap<>();
        for (Step step : steps) {
            Subscriber before = subscriber;
            switch (step.kind()) {
                case OFFER -> {
                    offer(step.call(), step.rate());
                    rates.put(step.call(), step.rate());
                }
                case END -> {
                    end(step.call());
                    rates.remove(step.call());
                    places.keySet().removeIf(flow -> flow.getKey() == step.call());
                }
                case ADD, REPLACE -> {
                    BindingMode mode = step.kind() == Kind.ADD ? BindingMode.ADD : BindingMode.REPLACE;
                    Throwable refusal = catchThrowable(() ->
                            bind(step.bearer(), mode, step.call(), step.flows().toArray(FlowId[]::new)));
                    assertThat(refusal instanceof BindingRejectedException).isEqualTo(!rates.containsKey(step.call()));
                    if (refusal == null) {
                        places.entrySet()
                                .removeIf(place -> place.getValue() == step.bearer()
                                        && (mode == BindingMode.REPLACE
                                                || place.getKey().getKey() == step.call()));
                        (step.flows().isEmpty() ? Set.of(RTP, RTCP) : step.flows())
                                .forEach(flow -> places.put(Map.entry(step.call(), flow), step.bearer()));
                    }
                }
                case RELEASE -> {
                    apply(subscriber.changeGatewaySession(GX, session -> session.without(bearer(step.bearer()))));
                    places.values().removeIf(bearer -> bearer == step.bearer());
                }
            }
            for (int bearer = 1; bearer <= BEARERS; bearer++) {
                checkDecision(before, bearer, rates, places);
            }
        }
    }

    @Test
    void aVacatedContextIsRevokedOnlyWhenItsDelayHasPassed() {
        offer(1, 38_000);
        bind(1, BindingMode.ADD, 1);
        end(1);

        pass(DELAY.minusMillis(1));
        assertThat(undelivered().action()).isEqualTo(BearerAuthorization.Action.ENFORCE);
        assertThat(undelivered().decision().rules()).isEmpty();

        pass(Duration.ofMillis(1));
        assertThat(undelivered().action()).isEqualTo(BearerAuthorization.Action.REVOKE);

        offer(2, 38_000);
        assertThatThrownBy(() -> bind(1, BindingMode.ADD, 2)).hasMessage("the context has been revoked");
        apply(acknowledging(undelivered()));
        assertThat(context(subscriber, 1)).isEmpty();
        assertThat(subscriber.dueAt()).isEmpty();
    }

    @Test
    void aCallThatArrivesInTimeSavesAVacatedContext() {
        offer(1, 38_000);
        offer(2, 38_000);
        bind(1, BindingMode.ADD, 1);
        end(1);

        bind(1, BindingMode.ADD, 2);
        pass(DELAY.multipliedBy(5));

        assertThat(context(subscriber, 1).orElseThrow().state()).isEqualTo(BearerContext.State.AUTHORIZED);
    }

    @Test
    void aDecisionStaysDueUntilTheGatewayAcknowledgesTheLatest() {
        offer(1, 38_000);
        bind(1, BindingMode.ADD, 1);
        BearerAuthorization overtaken = undelivered();
        offer(1, 64_000);

        apply(acknowledging(overtaken));
        assertThat(undelivered().decision().qos().rate().uplink()).isEqualTo(66_600);

        apply(acknowledging(undelivered()));
        assertThat(pushes()).isEmpty();
        end(1);
        assertThat(undelivered().removedRules()).containsExactly("0000000000000001-1-1", "0000000000000001-1-2");
    }

    @Test
    void aCallOfTheUesOtherAddressCannotBeBound() {
        apply(subscriber.with(session(1, UeAddress.of(IpAddress.of("10.0.0.2")), 38_000)));

        assertThatThrownBy(() -> bind(1, BindingMode.ADD, 1)).hasMessageContaining("no current call of 10.0.0.1");
    }

    @Test
    void aCallIsAbortedWithItsLastContextOrItsAddress() {
        offer(1, 38_000);
        offer(2, 38_000);
        offer(3, 38_000);
        bind(1, BindingMode.ADD, 1);
        bind(1, BindingMode.ADD, 2, RTCP);
        bind(2, BindingMode.ADD, 2, RTP);

        assertThat(abortedBy(subscriber.changeGatewaySession(GX, session -> session.without(bearer(1)))))
                .containsExactly("af1");
        assertThat(abortedBy(subscriber.changeGatewaySession(
                        GX, session -> session.including(bearer(9), new Nsapi(6), List.of()))))
                .as("its NSAPI is used anew")
                .containsExactly("af1");
        assertThat(abortedBy(TokenBinding.bind(
                        subscriber,
                        GX,
                        bearer(1),
                        BindingMode.REPLACE,
                        List.of(new BoundCall(new TokenId(3), List.of())))))
                .isEmpty();
        assertThat(abortedBy(subscriber.withoutGatewaySession(GX))).containsExactly("af1", "af2", "af3");
    }

    @Test
    void forksAreAuthorizedAtTheirMaximumUntilAFinalRequest() {
        AfSession forked = session(1, ADDRESS, 38_000)
                .describedAs(session(1, ADDRESS, 64_000).service(), true)
                .describedAs(new ServiceInformation(List.of(MediaComponent.removed(1))), true);

        assertThat(forked.flows().get(RTP).qos().rate().uplink()).isEqualTo(64_000);
        assertThat(forked.describedAs(session(1, ADDRESS, 20_000).service(), false))
                .isEqualTo(session(1, ADDRESS, 20_000));
    }

    @Test
    void opensFormat1WithForksAndAnAbort() {
        String stored = """
   {"format":1,"record":{"id":"af","af":{"host":"node.test","realm":"test"},"tokenId":"0000000000000001","token":"01","service":{"components":[]},
   "forks":[{"id":{"component":1,"flow":1},"flow":{"qos":{"qosClass":"BACKGROUND","rate":{"uplink":0,"downlink":0}},"gate":"ENABLED","filters":[]}}],
   "abort":{"sendAt":"1970-01-01T00:00:00Z","giveUpAt":"1970-01-01T00:10:00Z"}}}
   """;
        AfSession.ForkedFlow fork =
                new AfSession.ForkedFlow(RTP, new AuthorizedFlow(AuthorizedQos.NOTHING, FlowStatus.ENABLED, List.of()));

        assertThat(new RecordFormat<>(AfSession.class).decode(stored))
                .isEqualTo(new AfSession(
                        new SessionId("af"),
                        NODE,
                        null,
                        new TokenId(1),
                        Octets.of(1),
                        ServiceInformation.NONE,
                        List.of(fork),
                        ProvisionalMedia.SETTLED,
                        new RetrySchedule(now, now.plusSeconds(600)),
                        new AfSessionAttributes(AfKind.GQ, new Subject(null, null, null), false, null, null, null),
                        GrantedQos.NONE,
                        BearerStatus.NONE));
    }

    /** What the first release stored. It must stay readable. */
    @Test
    void opensFormat1() throws IOException {
        offer(1, 38_000);
        offer(2, 38_000);
        bind(1, BindingMode.ADD, 1, RTP);
        bind(2, BindingMode.ADD, 2);
        apply(acknowledging(gateway().decisionFor(context(subscriber, 2).orElseThrow())));
        end(2);
        String stored = Files.readString(Path.of("src/test/resources/format-1/subscriber.json"));

        assertThat(new RecordFormat<>(Subscriber.class).decode(stored)).isEqualTo(subscriber);
    }

    @Provide
    Arbitrary<List<Step>> steps() {
        return Combinators.combine(
                        Arbitraries.of(
                                Kind.OFFER,
                                Kind.OFFER,
                                Kind.END,
                                Kind.ADD,
                                Kind.ADD,
                                Kind.ADD,
                                Kind.REPLACE,
                                Kind.RELEASE),
                        Arbitraries.integers().between(1, CALLS),
                        Arbitraries.integers().between(1, BEARERS),
                        Arbitraries.longs().between(1, 2_000_000),
                        Arbitraries.of(RTP, RTCP).set())
                .as(Step::new)
                .list()
                .ofMaxSize(40);
    }

    private void checkDecision(
            Subscriber before, int bearer, Map<Integer, Long> rates, Map<Map.Entry<Integer, FlowId>, Integer> places) {
        List<Map.Entry<Integer, FlowId>> flows = places.keySet().stream()
                .filter(flow -> places.get(flow) == bearer)
                .toList();
        long rate = flows.stream()
                .mapToLong(flow -> flow.getValue().equals(RTP) ? rates.get(flow.getKey()) : 2_600)
                .sum();
        Decision none = Decision.aggregate(0, List.of());
        Decision decision =
                context(subscriber, bearer).map(BearerContext::decision).orElse(none);
        Decision previous = context(before, bearer).map(BearerContext::decision).orElse(none);

        assertThat(decision.rules()).hasSameSizeAs(flows);
        assertThat(decision.qos().rate()).isEqualTo(new Bitrate(rate, rate));
        if (context(subscriber, bearer).isPresent()) {
            assertThat(Long.signum(decision.version() - previous.version()))
                    .isEqualTo(decision.rules().equals(previous.rules()) ? 0 : 1);
        }
    }

    private void offer(int call, long rate) {
        apply(subscriber.with(session(call, ADDRESS, rate)));
    }

    private void end(int call) {
        apply(subscriber.withoutAfSession(new SessionId("af" + call)));
    }

    private void bind(int bearer, BindingMode mode, int call, FlowId... flows) {
        Subscriber known = subscriber.changeGatewaySession(
                GX, session -> session.including(bearer(bearer), new Nsapi(5 + bearer), List.of()));
        apply(TokenBinding.bind(
                known, GX, bearer(bearer), mode, List.of(new BoundCall(new TokenId(call), List.of(flows)))));
    }

    private void pass(Duration time) {
        now = now.plus(time);
        apply(subscriber);
    }

    private void apply(Subscriber changed) {
        subscriber = Reconciliation.decide(changed, now, POLICY);
    }

    private List<String> abortedBy(Subscriber changed) {
        return Reconciliation.of(subscriber, changed, now, POLICY).afSessions().stream()
                .filter(session -> session.abort() != null)
                .map(session -> session.id().value())
                .toList();
    }

    private BearerAuthorization undelivered() {
        return ((GatewayUpdate.WholeDecision) pushes().get(0)).decision();
    }

    private List<GatewayUpdate> pushes() {
        List<GatewayUpdate> due = new ArrayList<>();
        assertThat(subscriber
                        .takeDue(now, now.plus(DELAY), due::add, notice -> {})
                        .dueAt()
                        .isPresent())
                .isEqualTo(!due.isEmpty());
        return due;
    }

    private Subscriber acknowledging(BearerAuthorization decision) {
        return subscriber.with(gateway().acknowledging(decision));
    }

    private GatewaySession gateway() {
        return subscriber.gatewaySession(GX).orElseThrow();
    }

    private static Optional<BearerContext> context(Subscriber subscriber, int bearer) {
        return subscriber.gatewaySession(GX).orElseThrow().context(bearer(bearer));
    }

    private static Subscriber attached() {
        return Subscriber.NONE.with(new GatewaySession(
                GX,
                NODE,
                ADDRESS,
                new Apn("ims"),
                0,
                List.of(),
                IpCanAttributes.UNKNOWN,
                RuleProvisioning.NONE,
                OperatorRules.NONE));
    }

    private static BearerIdentifier bearer(int number) {
        return new BearerIdentifier(Octets.of(number));
    }

    private static AfSession session(int call, UeAddress address, long rate) {
        MediaComponent audio = new MediaComponent(
                1,
                MediaType.AUDIO,
                FlowStatus.ENABLED,
                new RequestedBandwidth(rate, rate),
                new RtcpBandwidth(600L, 2000L),
                List.of(flow(1, FlowUsage.NO_INFORMATION), flow(2, FlowUsage.RTCP)));
        return new AfSession(
                new SessionId("af" + call),
                NODE,
                address,
                new TokenId(call),
                Octets.of(call),
                new ServiceInformation(List.of(audio)),
                List.of(),
                ProvisionalMedia.SETTLED,
                null,
                new AfSessionAttributes(AfKind.GQ, new Subject(null, null, null), false, null, null, null),
                GrantedQos.NONE,
                BearerStatus.NONE);
    }

    private static MediaSubComponent flow(int number, FlowUsage usage) {
        List<FlowDescription> both = List.of(
                IpFilterRule.parse("permit in 17 from 10.0.0.1 to 192.0.2.1 500" + number),
                IpFilterRule.parse("permit out 17 from any to 10.0.0.1 600" + number));
        return new MediaSubComponent(number, both, null, usage, RequestedBandwidth.ABSENT);
    }
}
