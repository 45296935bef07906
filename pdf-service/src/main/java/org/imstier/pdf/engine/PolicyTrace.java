package org.imstier.pdf.engine;

import java.util.List;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.RuleReport;
import org.imstier.pdf.subscriber.AfSession;
import org.imstier.policy.operator.Subject;
import org.imstier.store.trace.TraceEvent;
import org.imstier.store.trace.Traces;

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
            "INCORRECT_FLOW_INFORMATION");

    private final Traces traces;

    public PolicyTrace(Traces traces) {
        this.traces = traces;
    }

    public void note(UeIdentification ue, TraceEvent.Protocol protocol, String summary, String reason) {
        traces.append(ue.aliases(), protocol, summary, reason);
    }

    void note(List<SubscriberAlias> aliases, String summary, String reason) {
        traces.append(aliases, TraceEvent.Protocol.DIAMETER, summary, reason);
    }

    void note(AfSession session, String summary, String reason) {
        Subject subject = session.terms().subject();
        note(
                new UeIdentification(session.address(), subject.imsi(), subject.msisdn(), null),
                session.af() == null ? TraceEvent.Protocol.REST : TraceEvent.Protocol.DIAMETER,
                summary,
                reason);
    }

    void noteFailures(UeIdentification ue, DiameterIdentity gateway, List<RuleReport> reports) {
        for (RuleReport report : reports) {
            Long code = report.failure();
            if (code != null) {
                String name = code >= 1 && code <= FAILURES.size() ? ", " + FAILURES.get(code.intValue() - 1) : "";
                note(
                        ue,
                        TraceEvent.Protocol.DIAMETER,
                        gateway + " reports rules " + report.names() + " as " + report.status(),
                        "Rule-Failure-Code " + code + name);
            }
        }
    }
}
