package org.imstier.pdf.adapter.gx;

import static com.google.common.collect.Lists.transform;

import java.util.List;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.BearerId;
import org.imstier.diameter.gx.CreditControlAnswer;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.EventTrigger;
import org.imstier.diameter.gx.GxFeatures;
import org.imstier.diameter.gx.PccRule;
import org.imstier.diameter.gx.RuleChange;
import org.imstier.diameter.gx.RuleReport;
import org.imstier.diameter.gx.SessionReport;
import org.imstier.pdf.adapter.diameter.DiameterMapping;
import org.imstier.pdf.domain.AccessNetwork;
import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.procedure.BearerRequest;
import org.imstier.pdf.domain.procedure.BearerRequest.Operation;
import org.imstier.pdf.domain.procedure.GatewayRequest;
import org.imstier.pdf.domain.procedure.GatewayRequest.AccessReport;
import org.imstier.pdf.domain.procedure.GatewayResponse;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.pdf.domain.rules.RuleStatusReport.Status;
import org.imstier.pdf.domain.rules.RuleUpdate;
import org.imstier.pdf.domain.session.BearerAuthorization;
import org.imstier.pdf.domain.session.ProvisioningMode;
import org.imstier.policy.gateway.GatewayProfile;
import org.jspecify.annotations.Nullable;

/** Translates between the messages of Gx (TS 29.212) and the domain's requests and decisions. */
public final class GxMapping {
    private GxMapping() {}

    public static GatewayRequest.Establishment establishmentOf(
            CreditControlRequest ccr, PeerName gateway, GatewayProfile profile) {
        if (ccr.ue().address() == null) {
            throw new DiameterException(Result.MISSING_AVP, "Framed-IP-Address or Framed-IPv6-Prefix is missing");
        }
        ProvisioningMode mode = GxFeatures.WHOLE_DECISIONS.areAmong(ccr.report().features())
                ? ProvisioningMode.WHOLE_DECISIONS
                : ProvisioningMode.of(profile.rulePer());
        return new GatewayRequest.Establishment(
                ccr.session(),
                gateway,
                mode,
                profile,
                DiameterMapping.namesOf(ccr.ue()),
                ccr.apn(),
                accessOf(ccr.report()),
                reportsOf(ccr.report().rules()),
                bearerOf(ccr.event()));
    }

    static GatewayRequest.Modification modificationOf(CreditControlRequest ccr) {
        List<EventTrigger> triggers = ccr.report().triggers();
        List<UeAddress> named = ccr.ue().addresses();
        return new GatewayRequest.Modification(
                ccr.session(),
                accessOf(ccr.report()),
                triggers.contains(EventTrigger.UE_IP_ADDRESS_ALLOCATE) ? named : List.of(),
                triggers.contains(EventTrigger.UE_IP_ADDRESS_RELEASE) ? named : List.of(),
                reportsOf(ccr.report().rules()),
                bearerOf(ccr.event()));
    }

    static GatewayRequest.Termination terminationOf(CreditControlRequest ccr) {
        return new GatewayRequest.Termination(
                ccr.session(), reportsOf(ccr.report().rules()), bearerOf(ccr.event()));
    }

    /** Only the answer that opens a session names the features that both sides have (5.4.1). */
    public static CreditControlAnswer answerTo(CreditControlRequest ccr, GatewayResponse response) {
        AccessNetwork access = response.triggersFor();
        BearerAuthorization decision = response.decision();
        return new CreditControlAnswer(
                ccr.type() == CreditControlRequest.Type.INITIAL
                        ? GxFeatures.commonWith(ccr.report().features())
                        : List.of(),
                response.networkBearers(),
                access == null ? List.of() : EventTrigger.wantedOf(DiameterMapping.accessTypeOf(access)),
                response.defaultBearer(),
                decision == null ? null : decisionOf(decision),
                changeOf(response.rules()));
    }

    static BearerDecision decisionOf(BearerAuthorization given) {
        BearerDecision.Action action = switch (given.action()) {
            case ENFORCE -> BearerDecision.Action.ENFORCE;
            case REVOKE -> BearerDecision.Action.REVOKE;
            case ESTABLISH -> BearerDecision.Action.ESTABLISH;
        };
        return new BearerDecision(new BearerId(given.bearer().value()), action, given.decision(), given.removedRules());
    }

    public static RuleChange changeOf(RuleUpdate update) {
        return new RuleChange(
                transform(update.install(), added -> new PccRule(added.rule(), added.precedence())),
                update.remove(),
                update.reportAllocation(),
                update.activate());
    }

    static List<RuleStatusReport> reportsOf(List<RuleReport> reports) {
        return List.copyOf(transform(reports, GxMapping::reportOf));
    }

    private static RuleStatusReport reportOf(RuleReport report) {
        BearerId bearer = report.bearer();
        Status status = switch (report.status()) {
            case ACTIVE -> Status.ACTIVE;
            case INACTIVE -> Status.INACTIVE;
            case TEMPORARILY_INACTIVE -> Status.TEMPORARILY_INACTIVE;
        };
        return new RuleStatusReport(
                report.names(), bearer == null ? null : new BearerIdentifier(bearer.value()), status, report.failure());
    }

    private static AccessReport accessOf(SessionReport report) {
        return new AccessReport(
                new AccessNetwork(report.access().ipCanType(), report.access().ratType()),
                report.networkRequestSupport(),
                report.subscribed());
    }

    private static @Nullable BearerRequest bearerOf(@Nullable BearerEvent event) {
        if (event == null) {
            return null;
        }
        Operation operation = switch (event.operation()) {
            case ESTABLISHMENT -> Operation.ESTABLISHMENT;
            case MODIFICATION -> event.isReminder() ? Operation.REMINDER : Operation.MODIFICATION;
            case TERMINATION -> event.isWithdrawal() ? Operation.WITHDRAWAL : Operation.TERMINATION;
        };
        return new BearerRequest(
                operation,
                new BearerIdentifier(event.bearer().value()),
                event.nsapi(),
                event.mode(),
                event.bindings(),
                event.tft());
    }
}
