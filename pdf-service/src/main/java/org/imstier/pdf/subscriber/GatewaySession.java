package org.imstier.pdf.subscriber;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.imstier.common.data.Lists;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerId;
import org.imstier.diameter.gx.RuleChange;
import org.imstier.diameter.gx.RuleReport;
import org.imstier.policy.binding.TftFilter;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.operator.Profile;
import org.imstier.policy.operator.Subject;
import org.jspecify.annotations.Nullable;

/**
 * A UE's connection to one APN at one gateway, and its contexts.
 *
 * @param version the highest of its decisions' versions. One counter serves all contexts, so that a late decision for a
 *     context cannot pass for a new one of its successor.
 */
public record GatewaySession(
        SessionId id,
        Origin gateway,
        UeAddress address,
        @Nullable Apn apn,
        long version,
        List<Context> contexts,
        IpCan ipCan,
        Delivery delivery,
        OperatorRules operatorRules) {
    /** A UE has no more NSAPIs than this. */
    private static final int MAX_CONTEXTS = 16;

    public GatewaySession {
        contexts = List.copyOf(contexts);
        // Absent from what earlier releases stored.
        ipCan = requireNonNullElse(ipCan, IpCan.UNKNOWN);
        delivery = requireNonNullElse(delivery, Delivery.IDLE);
        operatorRules = requireNonNullElse(operatorRules, OperatorRules.NONE);
    }

    public Optional<Context> context(BearerId bearer) {
        return Lists.find(contexts, context -> context.bearer().equals(bearer));
    }

    public List<UeAddress> addresses() {
        return Lists.ofPresent(address, ipCan.secondAddress());
    }

    public UeIdentification ue() {
        return new UeIdentification(address, ipCan.secondAddress(), ipCan.imsi(), ipCan.msisdn(), null);
    }

    /** The context's current decision, whether or not the gateway has it. */
    public BearerDecision decisionFor(Context context) {
        return context.toBearerDecision(Set.copyOf(ruleNames(any -> true)));
    }

    Subject subject() {
        return new Subject(apn, ipCan.imsi(), ipCan.msisdn());
    }

    /** @param otherApn null for any */
    public boolean isAt(UeAddress other, @Nullable Apn otherApn) {
        return Lists.find(addresses(), own -> own.covers(other.prefix())).isPresent()
                && (apn == null || otherApn == null || apn.equals(otherApn));
    }

    /** Notes a context that the gateway reports. One that had its NSAPI is gone, whether or not the gateway said so. */
    GatewaySession including(BearerId bearer, @Nullable Nsapi nsapi, List<TftFilter> tft) {
        Context context = context(bearer).orElseGet(() -> {
            if (Placement.isNetworkId(bearer)) {
                throw new DiameterException(
                        Result.BEARER_NOT_AUTHORIZED,
                        "the network no longer asks for bearer "
                                + bearer.value().toUtf8());
            }
            return Context.empty(bearer, Basis.TOKENS);
        });
        // A decision's filters take the place of the UE's.
        boolean byFilters =
                !tft.isEmpty() && (!context.basis().tft().isEmpty() || context.state() == Context.State.BEST_EFFORT);
        List<Context> others = Lists.without(
                contexts,
                other -> nsapi != null
                        && nsapi.equals(other.nsapi())
                        && !other.bearer().equals(bearer));
        List<Context> all = Lists.put(
                others,
                context.describedAs(nsapi, byFilters ? new Basis(null, tft) : context.basis()),
                Context::bearer);
        if (all.stream().filter(Context::exists).count() > MAX_CONTEXTS) {
            throw new DiameterException(
                    Result.BEARER_NOT_AUTHORIZED, "a session has at most " + MAX_CONTEXTS + " bearers");
        }
        return withContexts(all);
    }

    GatewaySession without(BearerId bearer) {
        return withContexts(Lists.without(contexts, context -> context.bearer().equals(bearer)));
    }

    GatewaySession mapContexts(UnaryOperator<Context> change) {
        return withContexts(Lists.map(contexts, change));
    }

    /** @param attached those of {@code sessions} that are bound to this one by address */
    GatewaySession reconciled(
            List<AfSession> sessions, List<AfSession> attached, Instant now, Profile.Revocation delays) {
        List<Context> reconciled = Lists.map(
                Placement.of(this, attached), context -> context.reconciled(sessions, version + 1, now, delays));
        boolean decided =
                reconciled.stream().anyMatch(context -> context.decision().version() > version);
        List<Context> kept = Lists.without(
                reconciled, context -> isToldAsRules(context) && context.state() == Context.State.REVOKED);
        return new GatewaySession(
                id, gateway, address, apn, decided ? version + 1 : version, kept, ipCan, delivery, operatorRules);
    }

    /** Notes that the latest of what the gateway lacks is being sent, unless an earlier request is still out. */
    GatewaySession dispatching(List<AfSession> calls, Instant now, Instant answerBy, Consumer<Push> out) {
        if (delivery.isBusy(now)) {
            return this;
        }
        Context behind = Lists.find(contexts, context -> !isToldAsRules(context) && context.awaitsDelivery())
                .orElse(null);
        if (behind != null) {
            Delivery next = delivery.next(answerBy);
            out.accept(new Push.WholeDecision(with(next), decisionFor(behind)));
            return with(next).withContexts(Lists.put(contexts, behind.sending(), Context::bearer));
        }
        // A rule that has moved to a context of the UE's has been installed there under the same name.
        RulePlan plan = RulePlan.of(
                changingRules(table -> table.without(ruleNames(context -> !isToldAsRules(context)))), calls, now);
        RuleChange change = plan.change();
        if (change == null) {
            return with(plan.delivery().idle());
        }
        GatewaySession sending = with(plan.delivery().next(answerBy));
        out.accept(new Push.Rules(sending, change, plan.rules()));
        return sending;
    }

    /** Notes that the gateway is given rules in an answer, which it does not acknowledge. */
    GatewaySession given(RulePlan plan, Instant now) {
        return with(plan.delivery())
                .changingRules(table -> table.installed(plan.rules()))
                .answered(now);
    }

    /** Notes that the gateway has a decision. A revoked context is forgotten then. */
    public GatewaySession acknowledging(BearerDecision given) {
        return given.action() == BearerDecision.Action.REVOKE
                ? without(given.bearer())
                : mapContexts(context -> context.bearer().equals(given.bearer())
                        ? context.acknowledging(
                                given.decision(), ipCan.dialect().takesRules())
                        : context);
    }

    GatewaySession changingRules(UnaryOperator<RuleTable> change) {
        return with(delivery.with(change.apply(delivery.rules())));
    }

    /** For a gateway that may have lost all that it was told. */
    GatewaySession undelivered() {
        return mapContexts(Context::undelivered).changingRules(RuleTable::inDoubt);
    }

    GatewaySession undelivered(BearerId bearer) {
        return mapContexts(context -> context.bearer().equals(bearer) ? context.undelivered() : context);
    }

    /** Ends a round, unless a later one has begun. Without an answer, the next follows a pause. */
    public GatewaySession endingRound(long round, boolean answered, Instant now) {
        if (round != delivery.round()) {
            return this;
        }
        return answered ? with(delivery.idle()).answered(now) : with(delivery.failed(now));
    }

    List<Instant> timers() {
        return Lists.concat(
                delivery.timers(),
                Lists.flatMap(
                        contexts, context -> context.revokeAt() == null ? List.of() : List.of(context.revokeAt())));
    }

    /** @param changed one address, or one of each family */
    GatewaySession at(List<UeAddress> changed) {
        return new GatewaySession(
                id,
                gateway,
                changed.get(0),
                apn,
                version,
                contexts,
                ipCan.withSecondAddress(Iterables.get(changed, 1, null)),
                delivery,
                operatorRules);
    }

    GatewaySession with(IpCan changed) {
        return new GatewaySession(id, gateway, address, apn, version, contexts, changed, delivery, operatorRules);
    }

    GatewaySession with(Delivery changed) {
        return new GatewaySession(id, gateway, address, apn, version, contexts, ipCan, changed, operatorRules);
    }

    GatewaySession with(OperatorRules changed) {
        return new GatewaySession(id, gateway, address, apn, version, contexts, ipCan, delivery, changed);
    }

    /** Whether its gateway has dropped {@code former} for it, without a CCR-Termination. */
    boolean replaces(GatewaySession former) {
        return ipCan.profile().replacesSessionsSilently()
                && !id.equals(former.id)
                && gateway.host().equals(former.gateway.host())
                && ipCan.imsi() != null
                && ipCan.imsi().equals(former.ipCan.imsi())
                && Objects.equals(apn, former.apn)
                && Objects.equals(
                        ipCan.access().ratType(), former.ipCan.access().ratType());
    }

    /** By their names in {@link #wantedRules}. */
    List<String> rulesNamedIn(RuleReport report) {
        return Lists.flatMap(
                report.names(),
                name -> delivery.bearers().ruleNamed(name).stream().toList());
    }

    private GatewaySession answered(Instant now) {
        Duration setupTime = ipCan.bearerSetupTime();
        return setupTime == null
                ? this
                : with(delivery.with(delivery.bearers().answered(delivery.rules(), now.plus(setupTime))));
    }

    private boolean isToldAsRules(Context context) {
        return context.basis().isNetwork() && ipCan.dialect().takesRules();
    }

    /** The flows of each rule that the gateway is to have, by the rule's name. */
    Map<String, List<Rule>> wantedRules() {
        boolean perComponent = ipCan.dialect() == IpCan.Dialect.RULE_PER_COMPONENT;
        if (!ipCan.dialect().takesRules()) {
            return Map.of();
        }
        Map<String, List<Rule>> wanted = contexts.stream()
                .filter(this::isToldAsRules)
                .flatMap(context -> context.decision().rules().stream())
                .collect(Collectors.groupingBy(
                        rule -> perComponent ? RuleNames.ofComponent(rule.name()) : rule.name(),
                        LinkedHashMap::new,
                        Collectors.toList()));
        wanted.putAll(operatorRules.wanted(addresses()));
        return wanted;
    }

    private List<String> ruleNames(Predicate<Context> which) {
        return Lists.flatMap(Lists.without(contexts, which.negate()), context -> Context.names(context.decision()));
    }

    private GatewaySession withContexts(List<Context> changed) {
        return new GatewaySession(id, gateway, address, apn, version, changed, ipCan, delivery, operatorRules);
    }
}
