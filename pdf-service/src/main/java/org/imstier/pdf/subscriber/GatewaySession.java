package org.imstier.pdf.subscriber;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterables;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
        Delivery delivery) {
    /** A UE has no more NSAPIs than this. */
    private static final int MAX_CONTEXTS = 16;

    public GatewaySession {
        contexts = List.copyOf(contexts);
        // Absent from what earlier releases stored.
        ipCan = requireNonNullElse(ipCan, IpCan.UNKNOWN);
        delivery = requireNonNullElse(delivery, Delivery.IDLE);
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
    boolean isAt(UeAddress other, @Nullable Apn otherApn) {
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
        return new GatewaySession(id, gateway, address, apn, decided ? version + 1 : version, kept, ipCan, delivery);
    }

    /** Notes that the latest of what the gateway lacks is being sent, unless an earlier request is still out. */
    GatewaySession dispatching(Instant now, Instant answerBy, boolean reportAllocation, Consumer<Push> out) {
        if (delivery.isBusy(now)) {
            return this;
        }
        Delivery next = delivery.next(answerBy);
        Context behind = Lists.find(contexts, context -> !isToldAsRules(context) && context.awaitsDelivery())
                .orElse(null);
        if (behind != null) {
            out.accept(new Push.WholeDecision(with(next), decisionFor(behind)));
            return with(next).withContexts(Lists.put(contexts, behind.sending(), Context::bearer));
        }
        // A rule that has moved to a context of the UE's has been installed there under the same name.
        RuleTable table = delivery.rules().without(ruleNames(context -> !isToldAsRules(context)));
        RuleChange change = table.changeTo(wantedRules(), reportAllocation, now).orElse(null);
        if (change == null) {
            return with(delivery.with(table).idle());
        }
        out.accept(new Push.Rules(with(next), change));
        return with(next.with(table.sending(change)));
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
        return with(answered ? delivery.idle() : delivery.failed(now));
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
                delivery);
    }

    GatewaySession with(IpCan changed) {
        return new GatewaySession(id, gateway, address, apn, version, contexts, changed, delivery);
    }

    GatewaySession with(Delivery changed) {
        return new GatewaySession(id, gateway, address, apn, version, contexts, ipCan, changed);
    }

    private boolean isToldAsRules(Context context) {
        return context.basis().isNetwork() && ipCan.dialect().takesRules();
    }

    /** The flows of each rule that the gateway is to have, by the rule's name. */
    Map<String, List<Rule>> wantedRules() {
        boolean perComponent = ipCan.dialect() == IpCan.Dialect.RULE_PER_COMPONENT;
        return contexts.stream()
                .filter(this::isToldAsRules)
                .flatMap(context -> context.decision().rules().stream())
                .collect(Collectors.groupingBy(
                        rule -> perComponent ? RuleNames.ofComponent(rule.name()) : rule.name(),
                        LinkedHashMap::new,
                        Collectors.toList()));
    }

    private List<String> ruleNames(Predicate<Context> which) {
        return Lists.flatMap(Lists.without(contexts, which.negate()), context -> Context.names(context.decision()));
    }

    private GatewaySession withContexts(List<Context> changed) {
        return new GatewaySession(id, gateway, address, apn, version, changed, ipCan, delivery);
    }
}
