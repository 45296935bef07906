package org.imstier.pdf.subscriber;

import com.google.common.collect.Iterables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.SessionOptions;
import org.imstier.diameter.af.SpecificAction;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.common.AccessType;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.BearerId;
import org.imstier.diameter.gx.CreditControlAnswer;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.RuleChange;
import org.imstier.diameter.gx.RuleReport;
import org.imstier.diameter.gx.SessionReport;
import org.imstier.policy.binding.BindingInformation;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.file.PolicyFile;
import org.imstier.policy.gateway.GatewayProfile;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.FlowUsage;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaSubComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.RequestedBandwidth;
import org.imstier.policy.media.RtcpBandwidth;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.operator.DefaultBearer;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.policy.operator.Profile;
import org.imstier.policy.token.AuthorizationToken;
import org.imstier.policy.token.KeyId;
import org.imstier.policy.token.KeyRing;
import org.imstier.policy.token.SigningKey;
import org.imstier.policy.token.TokenForm;
import org.imstier.policy.token.TokenId;

/** A subscriber that a test puts through requests and time, as the engine would. */
final class Script implements Admission.Issuer {
    static final Origin NODE = new Origin(new DiameterIdentity("node.test"), new DiameterIdentity("test"));
    static final SessionId GX = new SessionId("gx");
    static final UeIdentification UE =
            new UeIdentification(UeAddress.of(IpAddress.of("10.0.0.1")), new Imsi("001010000000001"), null, null);
    static final AccessType EPS = new AccessType(5L, 1004L);
    static final SessionOptions PLAIN = new SessionOptions(null, false, List.of(), null);
    static final SessionOptions ALL_EVENTS = new SessionOptions(
            null,
            false,
            Lists.without(List.of(SpecificAction.values()), SpecificAction.SERVICE_INFORMATION_REQUEST::equals),
            null);
    static final Duration PATIENCE = Duration.ofSeconds(5);

    private static final KeyRing KEYS = KeyRing.of(new SigningKey(new KeyId(1), Octets.copyOf(new byte[32])));

    Subscriber subscriber = Subscriber.NONE;
    Instant now = Instant.EPOCH;
    OperatorPolicy policy;
    GatewayProfile profile = GatewayProfile.STANDARD;

    /** What has been sent, and not taken by the test. */
    final List<Push> sent = new ArrayList<>();

    private long tokens;

    Script(String policyFile) {
        usePolicy(policyFile);
    }

    @Override
    public TokenId newIndividualId() {
        return new TokenId(++tokens);
    }

    @Override
    public AuthorizationToken sign(TokenId id) {
        return KEYS.sign(NODE.host(), id, TokenForm.COMPACT);
    }

    void usePolicy(String file) {
        policy = PolicyFile.parse(file, Profile.builtIn(Duration.ofSeconds(1)));
    }

    @CanIgnoreReturnValue
    Script attach(AccessType access, Boolean networkRequests) {
        return attach(GX, UE, access, networkRequests);
    }

    @CanIgnoreReturnValue
    Script attach(SessionId id, UeIdentification ue, AccessType access, Boolean networkRequests) {
        SessionReport report =
                new SessionReport(access, networkRequests, List.of(), DefaultBearer.UNKNOWN, List.of(), List.of());
        creditControl(
                new CreditControlRequest(id, CreditControlRequest.Type.INITIAL, 0, ue, new Apn("ims"), null, report));
        return this;
    }

    @CanIgnoreReturnValue
    CreditControlAnswer creditControl(CreditControlRequest request) {
        CreditControl.Outcome outcome = new CreditControl(request, policy, now)
                .applyTo(
                        subscriber,
                        new CreditControl.Sender(NODE, false, profile),
                        token -> AuthorizationToken.decode(token).id());
        apply(outcome.subscriber());
        return outcome.answer();
    }

    void report(RuleReport.Status status, Long failure, String... rules) {
        apply(BearerFates.reporting(
                subscriber, GX, List.of(new RuleReport(List.of(rules), null, status, failure)), now));
    }

    /** Presents all of a call's flows, or some, on a context. */
    void present(int nsapi, String call, FlowId... flows) {
        BindingInformation binding = new BindingInformation(session(call).token(), List.of(flows));
        creditControl(CreditControlRequest.update(
                GX,
                1,
                new BearerEvent(
                        BearerEvent.Operation.MODIFICATION,
                        new BearerId(Octets.of(nsapi)),
                        new Nsapi(nsapi),
                        BindingMode.ADD,
                        List.of(binding))));
    }

    void rx(String call, MediaComponent... media) {
        ask(call, AfInterface.RX, PLAIN, media);
    }

    void rx(String call, AfRequest.Effect effect, MediaComponent... media) {
        ask(call, AfInterface.RX, UE, effect, PLAIN, media);
    }

    void ask(String call, AfInterface via, SessionOptions options, MediaComponent... media) {
        ask(call, via, UE, AfRequest.Effect.UPDATES, options, media);
    }

    void ask(
            String call,
            AfInterface via,
            UeIdentification ue,
            AfRequest.Effect effect,
            SessionOptions options,
            MediaComponent... media) {
        AfRequest request = new AfRequest(
                new SessionId(call),
                via,
                NODE,
                ue,
                new ServiceInformation(List.of(media)),
                effect,
                options,
                null,
                null);
        apply(new Admission(() -> policy, new Apn("ims"), this).admit(subscriber, request));
    }

    void end(String call) {
        apply(subscriber.withoutAfSession(new SessionId(call)));
    }

    void pass(Duration time) {
        now = now.plus(time);
        apply(subscriber);
    }

    void apply(Subscriber changed) {
        subscriber = changed.settledSince(subscriber, now, policy).dispatching(now, now.plus(PATIENCE), sent::add);
    }

    <P extends Push> List<P> take(Class<P> kind) {
        List<P> taken = sent.stream().filter(kind::isInstance).map(kind::cast).toList();
        sent.removeIf(kind::isInstance);
        return taken;
    }

    /** Acknowledges the one Re-Auth-Request that is out to a standard gateway. */
    @CanIgnoreReturnValue
    RuleChange acknowledge() {
        Push.Rules push = Iterables.getOnlyElement(take(Push.Rules.class));
        finish(push, true);
        return push.change();
    }

    /** Answers it with a failure, which has these reports or none. */
    @CanIgnoreReturnValue
    RuleChange refuse(RuleReport... reports) {
        Push.Rules push = Iterables.getOnlyElement(take(Push.Rules.class));
        Subscriber judged = RuleRefusals.answering(subscriber, push, reports.length == 0, List.of(reports), now);
        endRound(BearerFates.reporting(judged, GX, List.of(reports), now), push, true);
        return push.change();
    }

    void finish(Push.Rules push, boolean answered) {
        endRound(
                answered ? RuleRefusals.answering(subscriber, push, false, List.of(), now) : subscriber,
                push,
                answered);
    }

    private void endRound(Subscriber judged, Push.Rules push, boolean answered) {
        apply(judged.changing(
                push.session().id(),
                session -> session.endingRound(push.session().delivery().round(), answered, now)));
    }

    /** Delivers what the AFs are owed, one request after the other. */
    @CanIgnoreReturnValue
    List<String> told() {
        List<String> told = new ArrayList<>();
        for (List<Push.Notice> notices = take(Push.Notice.class);
                !notices.isEmpty();
                notices = take(Push.Notice.class)) {
            for (Push.Notice notice : notices) {
                told.add(notice.notification().action() + " "
                        + notice.notification().flows());
                apply(subscriber.changingAfSession(
                        notice.session().id(), session -> session.after(notice.notification(), true, now)));
            }
        }
        for (Push.Abort abort : take(Push.Abort.class)) {
            told.add("ASR " + abort.cause());
            apply(subscriber.changingAfSession(abort.session().id(), session -> session.afterAbort(true, now)));
        }
        return told;
    }

    AfSession session(String call) {
        return subscriber.afSession(new SessionId(call)).orElseThrow();
    }

    /** Each flow of a call with its uplink rate and its gate, such as "(1,1) 38000 ENABLED". */
    List<String> flows(String call) {
        return session(call).flows().entrySet().stream()
                .map(flow -> flow.getKey() + " " + flow.getValue().qos().rate().uplink() + " "
                        + flow.getValue().gate())
                .toList();
    }

    List<Context> contexts() {
        return subscriber.contexts().toList();
    }

    static String rule(int call, int component, int flow) {
        return RuleNames.of(new TokenId(call), new FlowId(component, flow));
    }

    /** RTP on port 5000 + 10 times the number at both ends, and RTCP on the next. */
    static MediaComponent media(int number, MediaType type, long rate) {
        return new MediaComponent(
                number,
                type,
                FlowStatus.ENABLED,
                new RequestedBandwidth(rate, rate),
                new RtcpBandwidth(600L, 2000L),
                List.of(
                        flow(1, 5000 + 10 * number, FlowUsage.NO_INFORMATION),
                        flow(2, 5001 + 10 * number, FlowUsage.RTCP)));
    }

    /** A component that has only its Flow-Status. */
    static MediaComponent status(int number, FlowStatus status) {
        return new MediaComponent(number, null, status, RequestedBandwidth.ABSENT, RtcpBandwidth.ABSENT, List.of());
    }

    /** Audio of one flow with these filters. */
    static MediaComponent filtered(int number, String... filters) {
        List<FlowDescription> descriptions =
                Stream.of(filters).map(IpFilterRule::parse).toList();
        return new MediaComponent(
                number,
                MediaType.AUDIO,
                null,
                new RequestedBandwidth(38_000L, 38_000L),
                RtcpBandwidth.ABSENT,
                List.of(new MediaSubComponent(1, descriptions, null, null, RequestedBandwidth.ABSENT)));
    }

    private static MediaSubComponent flow(int number, int port, FlowUsage usage) {
        List<FlowDescription> both = List.of(
                IpFilterRule.parse("permit in 17 from 10.0.0.1 to 192.0.2.1 " + port),
                IpFilterRule.parse("permit out 17 from any to 10.0.0.1 " + port));
        return new MediaSubComponent(number, both, null, usage, RequestedBandwidth.ABSENT);
    }
}
