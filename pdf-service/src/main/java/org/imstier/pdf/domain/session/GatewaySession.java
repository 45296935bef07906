package org.imstier.pdf.domain.session;

import static com.google.common.collect.Iterables.tryFind;
import static com.google.common.collect.Lists.transform;
import static java.util.Objects.requireNonNullElse;
import static java.util.function.Predicate.not;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.google.common.collect.Iterables;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.imstier.common.data.Lists;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.RefusalException;
import org.imstier.pdf.domain.UeNames;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.rules.OperatorRules;
import org.imstier.pdf.domain.rules.RulePlan;
import org.imstier.pdf.domain.rules.RuleProvisioning;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.pdf.domain.rules.RuleTable;
import org.imstier.policy.binding.TftFilter;
import org.imstier.policy.operator.Profile;
import org.imstier.policy.operator.Subject;
import org.jspecify.annotations.Nullable;

/**
 * A UE's connection to one APN at one gateway (an IP-CAN session), and its contexts.
 *
 * @param version the highest of its decisions' versions. One counter serves all contexts, so that a late decision for a
 *     context cannot pass for a new one of its successor.
 */
public record GatewaySession(
        SessionId id,
        PeerName gateway,
        UeAddress address,
        @Nullable Apn apn,
        long version,
        List<BearerContext> contexts,
        IpCanAttributes ipCan,
        @JsonProperty("delivery") RuleProvisioning provisioning,
        OperatorRules operatorRules) {
    /** A UE has no more NSAPIs than this. */
    private static final int MAX_CONTEXTS = 16;

    public GatewaySession {
        contexts = List.copyOf(contexts);
        // Absent from what earlier releases stored.
        ipCan = requireNonNullElse(ipCan, IpCanAttributes.UNKNOWN);
        provisioning = requireNonNullElse(provisioning, RuleProvisioning.NONE);
        operatorRules = requireNonNullElse(operatorRules, OperatorRules.NONE);
    }

    public Optional<BearerContext> context(BearerIdentifier bearer) {
        return tryFind(contexts, context -> context.bearer().equals(bearer)).toJavaUtil();
    }

    public List<UeAddress> addresses() {
        return Lists.ofPresent(address, ipCan.secondAddress());
    }

    public UeNames ue() {
        return new UeNames(addresses(), ipCan.imsi(), ipCan.msisdn(), null);
    }

    /** The context's current decision, whether or not the gateway has it. */
    public BearerAuthorization decisionFor(BearerContext context) {
        return context.toAuthorization(BearerContext.ruleNamesOf(contexts));
    }

    public Subject subject() {
        return new Subject(apn, ipCan.imsi(), ipCan.msisdn());
    }

    /** Whether the session has this address, on this APN; a null APN stands for any. */
    public boolean isAt(UeAddress other, @Nullable Apn otherApn) {
        UeAddress second = ipCan.secondAddress();
        return (address.covers(other.prefix()) || (second != null && second.covers(other.prefix())))
                && (apn == null || otherApn == null || apn.equals(otherApn));
    }

    /**
     * Notes a context that the gateway reports. Any other context with that NSAPI has gone, whether or not the gateway
     * said so.
     */
    public GatewaySession including(BearerIdentifier bearer, @Nullable Nsapi nsapi, List<TftFilter> tft) {
        BearerContext context = context(bearer).orElseGet(() -> {
            if (bearer.isNetworkRequested()) {
                throw new RefusalException(
                        RefusalException.Reason.BEARER_NOT_AUTHORIZED,
                        "the network no longer asks for bearer "
                                + bearer.value().toUtf8());
            }
            return BearerContext.empty(bearer, BindingMethod.TOKENS);
        });
        // A decision's filters take the place of the UE's.
        boolean byFilters = !tft.isEmpty()
                && (!context.binding().tft().isEmpty() || context.state() == BearerContext.State.BEST_EFFORT);
        Predicate<BearerContext> replaced = other ->
                nsapi != null && nsapi.equals(other.nsapi()) && !other.bearer().equals(bearer);
        List<BearerContext> others = contexts.stream().filter(not(replaced)).toList();
        List<BearerContext> all = Lists.put(
                others,
                context.describedAs(nsapi, byFilters ? new BindingMethod(null, tft) : context.binding()),
                BearerContext::bearer);
        if (all.stream().filter(BearerContext::exists).count() > MAX_CONTEXTS) {
            throw new RefusalException(
                    RefusalException.Reason.BEARER_NOT_AUTHORIZED,
                    "a session has at most " + MAX_CONTEXTS + " bearers");
        }
        return withContexts(all);
    }

    public GatewaySession without(BearerIdentifier bearer) {
        return withContexts(contexts.stream()
                .filter(context -> !context.bearer().equals(bearer))
                .toList());
    }

    public GatewaySession mapContexts(UnaryOperator<BearerContext> change) {
        return withContexts(List.copyOf(transform(contexts, change::apply)));
    }

    /**
     * Brings each context's decision in line with the calls and the time.
     *
     * @param bound the session's contexts, with the flows that are now bound to each
     */
    public GatewaySession reconciled(
            List<BearerContext> bound, List<AfSession> calls, Instant now, Profile.Revocation delays) {
        List<BearerContext> kept = new ArrayList<>();
        boolean decided = false;
        for (BearerContext former : bound) {
            BearerContext context = former.reconciled(calls, version + 1, now, delays);
            decided |= context.decision().version() > version;
            if (context.state() != BearerContext.State.REVOKED || !isProvisionedAsRules(context)) {
                kept.add(context);
            }
        }
        return new GatewaySession(
                id, gateway, address, apn, decided ? version + 1 : version, kept, ipCan, provisioning, operatorRules);
    }

    /** Notes that the gateway is given rules in an answer, which it does not acknowledge. */
    public GatewaySession given(RulePlan plan, Instant now) {
        return with(plan.provisioning())
                .changeRules(table -> table.installed(plan.rules()))
                .answered(now);
    }

    /** Notes that the gateway has a decision. A revoked context is forgotten then. */
    public GatewaySession acknowledging(BearerAuthorization given) {
        return given.action() == BearerAuthorization.Action.REVOKE
                ? without(given.bearer())
                : mapContexts(context -> context.bearer().equals(given.bearer())
                        ? context.acknowledging(given.decision(), ipCan.mode().takesRules())
                        : context);
    }

    public GatewaySession changeRules(UnaryOperator<RuleTable> change) {
        return with(provisioning.with(change.apply(provisioning.rules())));
    }

    /** Has everything sent again, for a gateway that may have lost all that it was told. */
    public GatewaySession undelivered() {
        return mapContexts(BearerContext::undelivered).changeRules(RuleTable::inDoubt);
    }

    public GatewaySession undelivered(BearerIdentifier bearer) {
        return mapContexts(context -> context.bearer().equals(bearer) ? context.undelivered() : context);
    }

    /**
     * Ends the wait for the request of this round, unless a later one has been sent. Without an answer, the next
     * follows a pause.
     */
    public GatewaySession endRound(long round, boolean answered, Instant now) {
        if (round != provisioning.round()) {
            return this;
        }
        return answered ? with(provisioning.idle()).answered(now) : with(provisioning.unanswered(now));
    }

    public boolean hasTimer() {
        List<Instant> timers = new ArrayList<>();
        addTimersTo(timers);
        return !timers.isEmpty();
    }

    void addTimersTo(List<Instant> timers) {
        provisioning.addTimersTo(timers);
        for (BearerContext context : contexts) {
            if (context.revokeAt() != null) {
                timers.add(context.revokeAt());
            }
        }
    }

    /** @param changed one address, or one of each family */
    public GatewaySession at(List<UeAddress> changed) {
        return new GatewaySession(
                id,
                gateway,
                changed.get(0),
                apn,
                version,
                contexts,
                ipCan.withSecondAddress(Iterables.get(changed, 1, null)),
                provisioning,
                operatorRules);
    }

    public GatewaySession with(BearerContext changed) {
        return withContexts(Lists.put(contexts, changed, BearerContext::bearer));
    }

    public GatewaySession with(IpCanAttributes changed) {
        return new GatewaySession(id, gateway, address, apn, version, contexts, changed, provisioning, operatorRules);
    }

    public GatewaySession with(RuleProvisioning changed) {
        return new GatewaySession(id, gateway, address, apn, version, contexts, ipCan, changed, operatorRules);
    }

    public GatewaySession with(OperatorRules changed) {
        return new GatewaySession(id, gateway, address, apn, version, contexts, ipCan, provisioning, changed);
    }

    /** Whether its gateway has dropped {@code former} for it, without a CCR-Termination. */
    public boolean replaces(GatewaySession former) {
        return ipCan.profile().replacesSessionsSilently()
                && !id.equals(former.id)
                && gateway.host().equals(former.gateway.host())
                && ipCan.imsi() != null
                && ipCan.imsi().equals(former.ipCan.imsi())
                && Objects.equals(apn, former.apn)
                && Objects.equals(
                        ipCan.access().ratType(), former.ipCan.access().ratType());
    }

    /** The rules that a report is about, by the PDF's names for them, which may differ from those at the gateway. */
    public List<String> rulesNamedIn(RuleStatusReport report) {
        return report.names().stream()
                .flatMap(name -> provisioning.bearers().ruleNamed(name).stream())
                .toList();
    }

    private GatewaySession answered(Instant now) {
        Duration setupTime = ipCan.bearerSetupTime();
        return setupTime == null
                ? this
                : with(provisioning.with(provisioning.bearers().answered(provisioning.rules(), now.plus(setupTime))));
    }

    boolean isProvisionedAsRules(BearerContext context) {
        return context.binding().isNetwork() && ipCan.mode().takesRules();
    }

    private GatewaySession withContexts(List<BearerContext> changed) {
        return new GatewaySession(id, gateway, address, apn, version, changed, ipCan, provisioning, operatorRules);
    }
}
