package org.imstier.pdf.domain.procedure;

import static java.util.function.Predicate.not;

import com.google.common.collect.Iterables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.pdf.domain.AccessNetwork;
import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.UeNames;
import org.imstier.pdf.domain.af.AfEvent;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.af.AfNotice;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.binding.TokenAuthority;
import org.imstier.pdf.domain.rules.RuleNames;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.pdf.domain.rules.RuleUpdate;
import org.imstier.pdf.domain.session.BearerContext;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.pdf.domain.session.ProvisioningMode;
import org.imstier.pdf.domain.session.Subscriber;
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

/** A subscriber that a test puts through requests and time, as the application layer would. */
public final class Scenario implements TokenAuthority {
    public static final PeerName NODE = new PeerName(new DiameterIdentity("node.test"), new DiameterIdentity("test"));
    static final SessionId GX = new SessionId("gx");
    public static final UeNames UE =
            new UeNames(List.of(UeAddress.of(IpAddress.of("10.0.0.1"))), new Imsi("001010000000001"), null, null);
    public static final AccessNetwork EPS = new AccessNetwork(5L, 1004L);
    static final AfRequest.Options PLAIN = AfRequest.Options.NONE;
    public static final AfRequest.Options ALL_EVENTS = new AfRequest.Options(
            null,
            false,
            List.of(AfEvent.values()).stream()
                    .filter(not(AfEvent.SERVICE_INFORMATION_REQUEST::equals))
                    .toList(),
            null);
    static final Duration TIMEOUT = Duration.ofSeconds(5);

    private static final KeyRing KEYS = KeyRing.of(new SigningKey(new KeyId(1), Octets.copyOf(new byte[32])));

    public Subscriber subscriber = Subscriber.NONE;
    Instant now = Instant.EPOCH;
    public OperatorPolicy policy;
    GatewayProfile profile = GatewayProfile.STANDARD;

    /** What has been sent, and not taken by the test. */
    public final List<Object> sent = new ArrayList<>();

    private long tokens;

    public Scenario(String policyFile) {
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

    @Override
    public TokenId verify(Octets presented) {
        return AuthorizationToken.decode(presented).id();
    }

    void usePolicy(String file) {
        policy = PolicyFile.parse(file, Profile.builtIn(Duration.ofSeconds(1)));
    }

    @CanIgnoreReturnValue
    public Scenario attach(AccessNetwork access, Boolean networkRequests) {
        return attach(GX, UE, access, networkRequests);
    }

    @CanIgnoreReturnValue
    Scenario attach(SessionId id, UeNames ue, AccessNetwork access, Boolean networkRequests) {
        establish(id, ue, new GatewayRequest.AccessReport(access, networkRequests, DefaultBearer.UNKNOWN));
        return this;
    }

    @CanIgnoreReturnValue
    GatewayResponse establish(SessionId id, UeNames ue, GatewayRequest.AccessReport access) {
        return apply(procedures()
                .establish(
                        subscriber,
                        new GatewayRequest.Establishment(
                                id,
                                NODE,
                                ProvisioningMode.of(profile.rulePer()),
                                profile,
                                ue,
                                new Apn("ims"),
                                access,
                                List.of(),
                                null),
                        0));
    }

    @CanIgnoreReturnValue
    GatewayResponse modify(GatewayRequest.Modification request) {
        return apply(procedures().modify(subscriber, request));
    }

    @CanIgnoreReturnValue
    GatewayResponse modify(BearerRequest bearer) {
        return modify(new GatewayRequest.Modification(GX, List.of(), bearer));
    }

    void detach(SessionId id, RuleStatusReport... reports) {
        apply(procedures().terminate(subscriber, new GatewayRequest.Termination(id, List.of(reports), null)));
    }

    @CanIgnoreReturnValue
    private GatewayResponse apply(IpCanProcedures.Outcome outcome) {
        apply(outcome.subscriber());
        return outcome.response();
    }

    private IpCanProcedures procedures() {
        return new IpCanProcedures(policy, this, now);
    }

    void report(RuleStatusReport.Status status, Long failure, String... rules) {
        apply(TrafficPlaneEvents.applyReports(
                subscriber, GX, List.of(new RuleStatusReport(List.of(rules), null, status, failure)), now));
    }

    /** Presents all of a call's flows, or some, on a context. */
    void present(int nsapi, String call, FlowId... flows) {
        BindingInformation binding = new BindingInformation(session(call).token(), List.of(flows));
        modify(new BearerRequest(
                BearerRequest.Operation.MODIFICATION,
                new BearerIdentifier(Octets.of(nsapi)),
                new Nsapi(nsapi),
                BindingMode.ADD,
                List.of(binding),
                List.of()));
    }

    public void rx(String call, MediaComponent... media) {
        ask(call, AfKind.RX, PLAIN, media);
    }

    public void rx(String call, AfRequest.Effect effect, MediaComponent... media) {
        ask(call, AfKind.RX, UE, effect, PLAIN, media);
    }

    void ask(String call, AfKind via, AfRequest.Options options, MediaComponent... media) {
        ask(call, via, UE, AfRequest.Effect.UPDATES, options, media);
    }

    void ask(
            String call,
            AfKind via,
            UeNames ue,
            AfRequest.Effect effect,
            AfRequest.Options options,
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
        apply(new AdmissionControl(() -> policy, new Apn("ims"), this).admit(subscriber, request));
    }

    void end(String call) {
        apply(subscriber.withoutAfSession(new SessionId(call)));
    }

    void pass(Duration time) {
        now = now.plus(time);
        apply(subscriber);
    }

    public void apply(Subscriber changed) {
        subscriber = Reconciliation.of(subscriber, changed, now, policy)
                .takeDue(now, now.plus(TIMEOUT), sent::add, sent::add);
    }

    <P> List<P> take(Class<P> kind) {
        List<P> taken = sent.stream().filter(kind::isInstance).map(kind::cast).toList();
        sent.removeIf(kind::isInstance);
        return taken;
    }

    /** Acknowledges the one Re-Auth-Request that is out to a standard gateway. */
    @CanIgnoreReturnValue
    public RuleUpdate acknowledge() {
        GatewayUpdate.Rules push = Iterables.getOnlyElement(take(GatewayUpdate.Rules.class));
        finish(push, true);
        return push.change();
    }

    /** Answers it with a failure, which has these reports or none. */
    @CanIgnoreReturnValue
    RuleUpdate refuse(RuleStatusReport... reports) {
        GatewayUpdate.Rules request = Iterables.getOnlyElement(take(GatewayUpdate.Rules.class));
        answer(request, PeerAnswer.Status.REFUSED, reports);
        return request.change();
    }

    void finish(GatewayUpdate request, boolean answered) {
        answer(request, answered ? PeerAnswer.Status.ACCEPTED : PeerAnswer.Status.UNANSWERED);
    }

    void answer(GatewayUpdate request, PeerAnswer.Status status, RuleStatusReport... reports) {
        apply(GatewayAnswers.apply(subscriber, request, new PeerAnswer(status, List.of(reports), "", ""), now));
    }

    /** Delivers what the AFs are owed, one request after the other. */
    @CanIgnoreReturnValue
    List<String> told() {
        List<String> told = new ArrayList<>();
        for (List<AfNotice.Event> notices = take(AfNotice.Event.class);
                !notices.isEmpty();
                notices = take(AfNotice.Event.class)) {
            for (AfNotice.Event notice : notices) {
                told.add(notice.notification().action() + " "
                        + notice.notification().flows());
                apply(subscriber.changeAfSession(
                        notice.session().id(), session -> session.afterEvent(notice.notification(), true, now)));
            }
        }
        for (AfNotice.Abort abort : take(AfNotice.Abort.class)) {
            told.add("ASR " + abort.cause());
            apply(subscriber.changeAfSession(abort.session().id(), session -> session.afterAbort(true, now)));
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

    List<BearerContext> contexts() {
        return subscriber.contexts().toList();
    }

    public static UeNames ueAt(List<UeAddress> addresses) {
        return new UeNames(addresses, UE.imsi(), null, null);
    }

    public static String rule(int call, int component, int flow) {
        return RuleNames.of(new TokenId(call), new FlowId(component, flow));
    }

    /** RTP on port 5000 + 10 times the number at both ends, and RTCP on the next. */
    public static MediaComponent media(int number, MediaType type, long rate) {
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
