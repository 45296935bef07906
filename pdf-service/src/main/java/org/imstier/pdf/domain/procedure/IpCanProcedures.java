package org.imstier.pdf.domain.procedure;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.function.Predicate.not;

import com.google.common.collect.Iterables;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.imstier.common.data.Lists;
import org.imstier.common.id.AddressScope;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.pdf.domain.AccessNetwork;
import org.imstier.pdf.domain.RefusalException;
import org.imstier.pdf.domain.UeNames;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.binding.TokenAuthority;
import org.imstier.pdf.domain.procedure.GatewayRequest.AccessReport;
import org.imstier.pdf.domain.procedure.GatewayRequest.Establishment;
import org.imstier.pdf.domain.procedure.GatewayRequest.Modification;
import org.imstier.pdf.domain.procedure.GatewayRequest.Termination;
import org.imstier.pdf.domain.rules.OperatorRules;
import org.imstier.pdf.domain.rules.RulePlan;
import org.imstier.pdf.domain.rules.RuleProvisioning;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.pdf.domain.rules.RuleUpdate;
import org.imstier.pdf.domain.session.GatewayPlanner;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.IpCanAttributes;
import org.imstier.pdf.domain.session.ProvisioningMode;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.gateway.GatewayProfile;
import org.imstier.policy.operator.Connectivity;
import org.imstier.policy.operator.DefaultBearer;
import org.imstier.policy.operator.OperatorPolicy;
import org.imstier.policy.operator.Profile;
import org.imstier.policy.operator.Subject;

/** Opens, changes and ends gateway sessions at their gateways' request (TS 23.203 7.2 to 7.4). */
public record IpCanProcedures(OperatorPolicy policy, TokenAuthority tokens, Instant now) {
    /** Time for the answer that opens a session to reach its gateway before a request in that session can. */
    private static final Duration OPENING_PAUSE = Duration.ofMillis(500);

    /** The subscriber as a request leaves it, and what the gateway is told. */
    public record Outcome(Subscriber subscriber, GatewayResponse response) {}

    /**
     * @param firstVersion the version of a session whose id the request takes over, so that versions go on rising; else
     *     0
     */
    public Outcome establish(Subscriber subscriber, Establishment request, long firstVersion) {
        Optional<GatewaySession> earlier = subscriber.gatewaySession(request.session());
        boolean hasLostIt = !request.mode().reopensAtAnyTime();
        GatewaySession asked = earlier.filter(open -> Set.copyOf(open.addresses())
                                .equals(Set.copyOf(request.ue().addresses()))
                        && Objects.equals(open.apn(), request.apn()))
                .map(open -> hasLostIt ? open.undelivered() : open)
                .orElseGet(() ->
                        newSession(request, earlier.map(GatewaySession::version).orElse(firstVersion)));
        RulePlan plan = GatewayPlanner.planOperatorRules(asked, now);
        RuleUpdate rules = asked.ipCan().mode().takesRules() && !plan.rules().isEmpty()
                ? requireNonNull(plan.change())
                : RuleUpdate.NONE;
        GatewaySession session = rules.equals(RuleUpdate.NONE) ? asked : asked.given(plan, now);
        Subscriber opened = subscriber.withoutGatewaySessions(session::replaces).with(session);
        if ((earlier.isEmpty() || hasLostIt)
                && session.provisioning().maySend(now)
                && !opened.attachedTo(session).isEmpty()) {
            opened = opened.with(session.with(session.provisioning().pausedUntil(now.plus(OPENING_PAUSE))));
        }
        IpCanAttributes agreed = session.ipCan();
        return new BearerProcedures(policy, tokens, now)
                .apply(
                        request,
                        opened,
                        new GatewayResponse(
                                agreed.networkBearers(), agreed.access(), agreed.defaultBearer(), rules, null));
    }

    /**
     * Ends the session whose id a gateway gives to another UE's.
     *
     * @throws RefusalException if the new session is not to be opened
     */
    public Subscriber supersede(Subscriber subscriber, Establishment request) {
        return subscriber.withoutGatewaySession(newSession(request, 0).id());
    }

    public Outcome modify(Subscriber subscriber, Modification request) {
        GatewaySession session = subscriber.requireGatewaySession(request.session());
        AccessReport report = request.access();
        IpCanAttributes old = session.ipCan();
        Connectivity rules = policy.profileOf(session.subject()).connectivity();
        AccessNetwork access = old.access().updatedBy(report.network());
        Boolean support = report.networkRequestSupport();
        Boolean networkBearers = support == null ? null : support && rules.networkBearers();
        DefaultBearer authorized = authorizeChange(rules, report.subscribed(), access, old.defaultBearer());
        IpCanAttributes agreed = old.updated(
                requireNonNullElse(networkBearers, old.networkBearers()),
                access,
                old.defaultBearer().updatedBy(authorized));
        Subscriber updated = subscriber.with(session.with(agreed).at(addressesAfter(session, request)));
        if (!access.equals(old.access())) {
            for (AfSession attached : updated.attachedTo(session)) {
                updated = updated.with(attached.with(attached.bearers().movedTo(access)));
            }
        }
        AccessNetwork triggersFor = access.isGprs() == old.access().isGprs() ? null : access;
        return new BearerProcedures(policy, tokens, now)
                .apply(
                        request,
                        TrafficPlaneEvents.applyReports(updated, session.id(), request.reports(), now),
                        new GatewayResponse(networkBearers, triggersFor, authorized, RuleUpdate.NONE, null));
    }

    /** Ends a session. Its calls end with it in any case, but a handover changes what their AFs are told. */
    public Outcome terminate(Subscriber subscriber, Termination request) {
        SessionId id = subscriber.requireGatewaySession(request.session()).id();
        List<RuleStatusReport> handovers =
                request.reports().stream().filter(RuleStatusReport::isHandover).toList();
        return new Outcome(
                TrafficPlaneEvents.applyReports(subscriber, id, handovers, now).withoutGatewaySession(id),
                GatewayResponse.EMPTY);
    }

    private GatewaySession newSession(Establishment request, long version) {
        UeNames ue = request.ue();
        Profile profile = policy.profileOf(new Subject(request.apn(), ue.imsi(), ue.msisdn()));
        return new GatewaySession(
                request.session(),
                request.gateway(),
                ue.addresses().get(0),
                request.apn(),
                version,
                List.of(),
                agree(request, profile.connectivity()),
                RuleProvisioning.NONE,
                OperatorRules.of(profile.rules()));
    }

    private static IpCanAttributes agree(Establishment request, Connectivity rules) {
        if (rules.barred()) {
            throw new RefusalException(
                    RefusalException.Reason.REJECTED,
                    "the operator's policy bars this subscriber" + new AddressScope(request.apn(), null));
        }
        UeNames ue = request.ue();
        AccessReport report = request.access();
        // Only GPRS has a mode in which the network cannot ask for a bearer.
        boolean offered = requireNonNullElse(
                report.networkRequestSupport(), !report.network().isGprs());
        boolean takesRules = request.mode().takesRules();
        GatewayProfile profile = takesRules ? request.profile() : GatewayProfile.STANDARD;
        return new IpCanAttributes(
                Iterables.get(ue.addresses(), 1, null),
                ue.imsi(),
                ue.msisdn(),
                takesRules && rules.rulePerGiven() ? ProvisioningMode.of(rules.rulePer()) : request.mode(),
                offered && rules.networkBearers(),
                report.network(),
                authorize(rules, report.subscribed(), report.network()),
                profile,
                profile.bearerPerRule().isPresent() ? rules.bearerSetupTime() : null);
    }

    /** Authorizes the default bearer. GPRS has none, and gets only the APN-AMBR. */
    private static DefaultBearer authorize(Connectivity rules, DefaultBearer asked, AccessNetwork access) {
        DefaultBearer authorized = rules.authorize(asked);
        return access.isGprs() ? new DefaultBearer(null, null, authorized.ambr()) : authorized;
    }

    /** Authorizes a change of the default bearer. What the request leaves out is not for policy to fill in anew. */
    private static DefaultBearer authorizeChange(
            Connectivity rules, DefaultBearer asked, AccessNetwork access, DefaultBearer present) {
        if (asked.equals(DefaultBearer.UNKNOWN)) {
            return asked;
        }
        DefaultBearer authorized = authorize(rules, asked, access);
        return asked.ambr() == null
                ? new DefaultBearer(authorized.qci(), authorized.arp(), present.ambr())
                : authorized;
    }

    /** An address comes and goes in a dual-stack session. The last one goes only with the session. */
    private static List<UeAddress> addressesAfter(GatewaySession session, Modification request) {
        List<UeAddress> released = request.released().stream()
                .filter(session.addresses()::contains)
                .toList();
        List<UeAddress> addresses =
                session.addresses().stream().filter(not(released::contains)).toList();
        for (UeAddress allocated : request.allocated()) {
            if (!released.contains(allocated)) {
                addresses = Lists.put(
                        addresses,
                        allocated,
                        address -> address.prefix().address().isV4());
            }
        }
        return addresses.isEmpty() ? session.addresses() : addresses;
    }
}
