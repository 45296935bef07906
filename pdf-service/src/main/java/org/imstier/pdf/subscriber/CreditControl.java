package org.imstier.pdf.subscriber;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.imstier.common.data.Lists;
import org.imstier.common.data.Octets;
import org.imstier.common.id.AddressScope;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.common.AccessType;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.BearerId;
import org.imstier.diameter.gx.CreditControlAnswer;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.EventTrigger;
import org.imstier.diameter.gx.GxFeatures;
import org.imstier.diameter.gx.RuleChange;
import org.imstier.diameter.gx.SessionReport;
import org.imstier.policy.gateway.GatewayProfile;
import org.imstier.policy.operator.Connectivity;
import org.imstier.policy.operator.DefaultBearer;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.policy.operator.Profile;
import org.imstier.policy.operator.Subject;
import org.imstier.policy.token.TokenId;

/** Applies one request of a gateway to the subscriber, and works out its answer (TS 29.212 4.5.1). */
public final class CreditControl {
    /** Time for the answer that opens a session to reach its gateway before a request in that session can. */
    private static final Duration OPENING_PAUSE = Duration.ofMillis(500);

    private final CreditControlRequest request;
    private final SessionId id;
    private final OperatorPolicy policy;
    private final Instant now;
    private final long firstVersion;

    /** The subscriber as the request leaves it, and what the gateway is told. */
    public record Outcome(Subscriber subscriber, CreditControlAnswer answer) {}

    /** Where a request comes from. */
    public record Sender(Origin gateway, boolean overRest, GatewayProfile profile) {
        public Sender(Origin gateway, boolean overRest) {
            this(gateway, overRest, GatewayProfile.STANDARD);
        }
    }

    public CreditControl(CreditControlRequest request, OperatorPolicy policy, Instant now) {
        this(request, policy, now, 0);
    }

    /** @param firstVersion that of the session whose id the request takes over, so that versions go on rising */
    public CreditControl(CreditControlRequest request, OperatorPolicy policy, Instant now, long firstVersion) {
        this.firstVersion = firstVersion;
        this.request = request;
        this.id = request.session();
        this.policy = policy;
        this.now = now;
    }

    /** @param verifier gives the id of a token that the tier has signed */
    public Outcome applyTo(Subscriber subscriber, Sender sender, Function<Octets, TokenId> verifier) {
        if (request.type() != CreditControlRequest.Type.INITIAL
                && subscriber.gatewaySession(id).isEmpty()) {
            throw DiameterException.unknownSession(id);
        }
        return switch (request.type()) {
            case INITIAL -> onBearer(open(subscriber, sender), verifier);
            case UPDATE -> onBearer(update(subscriber), verifier);
            case TERMINATION -> new Outcome(close(subscriber), CreditControlAnswer.EMPTY);
        };
    }

    /**
     * Ends the session whose id a CCR-Initial gives to another.
     *
     * @throws DiameterException if the new one is not to be opened
     */
    public Subscriber superseding(Subscriber subscriber, Sender sender) {
        return subscriber.withoutGatewaySession(newSession(sender, firstVersion).id());
    }

    private Outcome open(Subscriber subscriber, Sender sender) {
        Optional<GatewaySession> earlier = subscriber.gatewaySession(id);
        // A PUT can be repeated at any time. A CCR-Initial comes again from a gateway that has nothing of the session.
        GatewaySession asked = earlier.filter(open -> Set.copyOf(open.addresses())
                                .equals(Set.copyOf(request.ue().addresses()))
                        && Objects.equals(open.apn(), request.apn()))
                .map(open -> sender.overRest() ? open : open.undelivered())
                .orElseGet(() ->
                        newSession(sender, earlier.map(GatewaySession::version).orElse(firstVersion)));
        RulePlan plan = RulePlan.ofOperatorRules(asked, now);
        RuleChange rules = asked.ipCan().dialect().takesRules() && !plan.rules().isEmpty()
                ? requireNonNull(plan.change())
                : RuleChange.NONE;
        GatewaySession session = rules.equals(RuleChange.NONE) ? asked : asked.given(plan, now);
        Subscriber opened = subscriber.withoutGatewaySessions(session::replaces).with(session);
        if ((earlier.isEmpty() || !sender.overRest())
                && !session.delivery().isBusy(now)
                && !opened.attachedTo(session).isEmpty()) {
            opened = opened.with(session.with(session.delivery().pausedUntil(now.plus(OPENING_PAUSE))));
        }
        IpCan agreed = session.ipCan();
        return new Outcome(
                opened,
                new CreditControlAnswer(
                        GxFeatures.commonWith(request.report().features()),
                        agreed.networkBearers(),
                        EventTrigger.wantedOf(agreed.access()),
                        agreed.defaultBearer(),
                        null,
                        rules));
    }

    /** The session's calls end with it in any case, but a handover changes what their AFs are told. */
    private Subscriber close(Subscriber subscriber) {
        return BearerFates.reporting(
                        subscriber, id, Lists.without(request.report().rules(), report -> !report.isHandover()), now)
                .withoutGatewaySession(id);
    }

    private GatewaySession newSession(Sender sender, long version) {
        UeAddress address = request.ue().address();
        if (address == null) {
            throw new DiameterException(Result.MISSING_AVP, "Framed-IP-Address or Framed-IPv6-Prefix is missing");
        }
        Profile profile = policy.profileOf(
                new Subject(request.apn(), request.ue().imsi(), request.ue().msisdn()));
        return new GatewaySession(
                id,
                sender.gateway(),
                address,
                request.apn(),
                version,
                List.of(),
                agree(sender, profile.connectivity()),
                Delivery.IDLE,
                OperatorRules.of(profile.rules()));
    }

    private IpCan agree(Sender sender, Connectivity rules) {
        UeIdentification ue = request.ue();
        SessionReport report = request.report();

        if (rules.barred()) {
            throw new DiameterException(
                    Result.AUTHORIZATION_REJECTED,
                    "the operator's policy bars this subscriber" + new AddressScope(request.apn(), null));
        }
        // Only GPRS has a mode in which the network cannot ask for a bearer.
        boolean offered = !sender.overRest()
                && requireNonNullElse(
                        report.networkRequestSupport(), !report.access().isGprs());
        IpCan.Dialect dialect = dialectOf(sender, rules);
        GatewayProfile habits = dialect.takesRules() ? sender.profile() : GatewayProfile.STANDARD;
        return new IpCan(
                ue.secondAddress(),
                ue.imsi(),
                ue.msisdn(),
                dialect,
                offered && rules.networkBearers(),
                report.access(),
                authorize(rules, report.access()),
                habits,
                habits.bearerPerRule().isPresent() ? rules.bearerSetupTime() : null);
    }

    private IpCan.Dialect dialectOf(Sender sender, Connectivity rules) {
        if (sender.overRest()) {
            return IpCan.Dialect.REST;
        }
        if (GxFeatures.WHOLE_DECISIONS.areAmong(request.report().features())) {
            return IpCan.Dialect.WHOLE_DECISIONS;
        }
        Connectivity.RulePer rulePer =
                rules.rulePerGiven() ? rules.rulePer() : sender.profile().rulePer();
        return rulePer == Connectivity.RulePer.FLOW ? IpCan.Dialect.RULE_PER_FLOW : IpCan.Dialect.RULE_PER_COMPONENT;
    }

    /** GPRS has no default bearer. */
    private DefaultBearer authorize(Connectivity rules, AccessType access) {
        DefaultBearer authorized = rules.authorize(request.report().subscribed());
        return access.isGprs() ? new DefaultBearer(null, null, authorized.ambr()) : authorized;
    }

    private Outcome update(Subscriber subscriber) {
        GatewaySession session = subscriber.gatewaySession(id).orElseThrow();
        SessionReport report = request.report();
        IpCan old = session.ipCan();
        Connectivity rules = policy.profileOf(session.subject()).connectivity();

        AccessType access = old.access().updatedBy(report.access());
        Boolean support = report.networkRequestSupport();
        Boolean mode = support == null ? null : support && rules.networkBearers();
        DefaultBearer authorized = report.subscribed().equals(DefaultBearer.UNKNOWN)
                ? DefaultBearer.UNKNOWN
                : authorizeChange(rules, access, old);
        IpCan agreed = old.updated(
                requireNonNullElse(mode, old.networkBearers()),
                access,
                old.defaultBearer().updatedBy(authorized));

        Subscriber updated = subscriber.with(session.with(agreed).at(addressesAfter(session)));
        if (!access.equals(old.access())) {
            for (AfSession attached : updated.attachedTo(session)) {
                updated = updated.with(attached.with(attached.bearers().movedTo(access)));
            }
        }
        List<EventTrigger> triggers =
                access.isGprs() == old.access().isGprs() ? List.of() : EventTrigger.wantedOf(access);
        return new Outcome(
                BearerFates.reporting(updated, id, report.rules(), now),
                new CreditControlAnswer(List.of(), mode, triggers, authorized, null));
    }

    /** What the request leaves out is as it was, and not for policy to fill in anew. */
    private DefaultBearer authorizeChange(Connectivity rules, AccessType access, IpCan old) {
        DefaultBearer authorized = authorize(rules, access);
        return request.report().subscribed().ambr() == null
                ? new DefaultBearer(
                        authorized.qci(), authorized.arp(), old.defaultBearer().ambr())
                : authorized;
    }

    /** An address comes and goes in a dual-stack session. The last one goes only with the session. */
    private List<UeAddress> addressesAfter(GatewaySession session) {
        List<EventTrigger> triggers = request.report().triggers();
        List<UeAddress> addresses = session.addresses();
        for (UeAddress named : request.ue().addresses()) {
            if (triggers.contains(EventTrigger.UE_IP_ADDRESS_RELEASE) && addresses.contains(named)) {
                addresses = Lists.without(addresses, named::equals);
            } else if (triggers.contains(EventTrigger.UE_IP_ADDRESS_ALLOCATE)) {
                addresses = Lists.put(
                        addresses, named, address -> address.prefix().address().isV4());
            }
        }
        return addresses.isEmpty() ? session.addresses() : addresses;
    }

    /** The answer carries the decision of the context that the request is about, so that is not pushed as well. */
    private Outcome onBearer(Outcome outcome, Function<Octets, TokenId> verifier) {
        BearerEvent event = request.event();
        if (event == null) {
            return outcome;
        }
        boolean hasTokens = outcome.subscriber()
                .gatewaySession(id)
                .flatMap(session -> session.context(event.bearer()))
                .filter(context -> context.basis().isTokens() && context.state() == Context.State.AUTHORIZED)
                .isPresent();
        if (event.isWithdrawal() && hasTokens) {
            // Vacated, it goes as soon as the gateway says that it does not know it.
            return new Outcome(
                    Binder.bind(outcome.subscriber(), id, event.bearer(), event.mode(), List.of()), outcome.answer());
        }
        if (event.operation() == BearerEvent.Operation.TERMINATION) {
            return new Outcome(outcome.subscriber().withoutContext(id, event.bearer()), outcome.answer());
        }
        if (event.isReminder()
                && outcome.subscriber().gatewaySession(id).orElseThrow().ipCan().dialect()
                        == IpCan.Dialect.WHOLE_DECISIONS) {
            return new Outcome(
                    outcome.subscriber().changing(id, session -> session.undelivered(event.bearer())),
                    outcome.answer());
        }
        Subscriber known = outcome.subscriber()
                .changing(id, session -> session.including(event.bearer(), event.nsapi(), event.tft()));
        if (event.bindings().isEmpty() && event.tft().isEmpty()) {
            return new Outcome(known, reminding(known, event.bearer(), outcome.answer()));
        }
        List<BoundCall> calls = event.bindings().stream()
                .map(binding -> new BoundCall(CallTokens.callOf(known, binding.token(), verifier), binding.flows()))
                .toList();
        Subscriber bound = (calls.isEmpty() ? known : Binder.bind(known, id, event.bearer(), event.mode(), calls))
                .settledSince(outcome.subscriber(), now, policy);
        GatewaySession session = bound.gatewaySession(id).orElseThrow();
        BearerDecision decision =
                session.decisionFor(session.context(event.bearer()).orElseThrow());
        return decision.decision().version() == 0
                ? new Outcome(bound, outcome.answer())
                : new Outcome(
                        bound.with(session.acknowledging(decision)),
                        outcome.answer().with(decision));
    }

    /**
     * A standard gateway that reports a change of a bearer takes silence for consent to the QoS that the UE has asked
     * for (4.5.5). One that reports on its rules is not given them back.
     */
    private CreditControlAnswer reminding(Subscriber subscriber, BearerId bearer, CreditControlAnswer answer) {
        GatewaySession session = subscriber.gatewaySession(id).orElseThrow();
        return session.context(bearer)
                .filter(context -> session.ipCan().dialect().takesRules()
                        && context.state() == Context.State.AUTHORIZED
                        && request.report().rules().isEmpty())
                .map(context -> answer.with(session.decisionFor(context)))
                .orElse(answer);
    }
}
