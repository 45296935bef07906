package org.imstier.pdf.engine;

import java.util.List;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.RuleReport;
import org.imstier.pdf.subscriber.AfSession;
import org.imstier.pdf.subscriber.GatewaySession;
import org.imstier.pdf.subscriber.OperatorRuleChanges;
import org.imstier.policy.operator.Subject;
import org.imstier.store.trace.Step;
import org.imstier.store.trace.TraceEvent;
import org.imstier.store.trace.TraceName;
import org.imstier.store.trace.Traces;
import org.jspecify.annotations.Nullable;

/** Notes in a UE's trace what the PDF has corrected, and what has gone wrong with its bearers. */
public final class PolicyTrace {
    /** Rule-Failure-Code, from 1 (TS 29.212 5.3.38). */
    private static final List<String> FAILURES = List.of(
            "UNKNOWN_RULE_NAME",
            "RATING_GROUP_ERROR",
            "SERVICE_IDENTIFIER_ERROR",
            "GW/PCEF_MALFUNCTION",
            "RESOURCES_LIMITATION",
            "MAX_NR_BEARERS_REACHED",
            "UNKNOWN_BEARER_ID",
            "MISSING_BEARER_ID",
            "MISSING_FLOW_INFORMATION",
            "RESOURCE_ALLOCATION_FAILURE",
            "UNSUCCESSFUL_QOS_VALIDATION",
            "INCORRECT_FLOW_INFORMATION",
            "PS_TO_CS_HANDOVER");

    private final Traces traces;
    private final SessionTrace routine;

    public PolicyTrace(Traces traces) {
        this.routine = new SessionTrace(traces);
        this.traces = traces;
    }

    public void note(UeIdentification ue, TraceEvent.Protocol protocol, String summary, String reason) {
        traces.note(Step.of(TraceName.of(ue.aliases()), protocol, summary, reason));
    }

    void note(List<SubscriberAlias> aliases, String summary, String reason) {
        traces.note(Step.of(TraceName.of(aliases), TraceEvent.Protocol.DIAMETER, summary, reason));
    }

    void note(AfSession session, String summary, String reason) {
        note(
                ueOf(session, null),
                session.af() == null ? TraceEvent.Protocol.REST : TraceEvent.Protocol.DIAMETER,
                summary,
                reason);
    }

    /** For a request to its AF. */
    void noteSent(AfSession session, Origin af, String request, String reason) {
        traces.note(Step.of(
                        TraceName.of(ueOf(session, null).aliases()),
                        TraceEvent.Protocol.DIAMETER,
                        request + " to " + af.host(),
                        reason)
                .sentTo(af.host()));
    }

    void noteRefusal(UeIdentification ue, String summary, String reason) {
        traces.refusal(() -> Step.of(TraceName.of(ue.aliases()), TraceEvent.Protocol.DIAMETER, summary, reason));
    }

    /** For what went as it should. */
    SessionTrace routine() {
        return routine;
    }

    static UeIdentification ueOf(AfSession session, @Nullable PublicIdentity identity) {
        Subject subject = session.terms().subject();
        return new UeIdentification(session.address(), subject.imsi(), subject.msisdn(), identity);
    }

    void noteWithheldRules(GatewaySession opened) {
        for (OperatorRuleChanges.Status status : OperatorRuleChanges.statusIn(opened, List.of())) {
            if (status.reason() != null) {
                note(
                        opened.ue(),
                        TraceEvent.Protocol.DIAMETER,
                        "rule " + status.rule().name() + " is not installed",
                        status.reason());
            }
        }
    }

    void noteFailures(UeIdentification ue, DiameterIdentity gateway, List<RuleReport> reports) {
        for (RuleReport report : reports) {
            Long code = report.failure();
            if (code != null) {
                String name = code >= 1 && code <= FAILURES.size() ? ", " + FAILURES.get(code.intValue() - 1) : "";
                noteRefusal(
                        ue,
                        gateway + " reports rules " + report.names() + " as " + report.status(),
                        "Rule-Failure-Code " + code + name);
            }
        }
    }
}
