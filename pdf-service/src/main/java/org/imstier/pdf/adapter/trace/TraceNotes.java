package org.imstier.pdf.adapter.trace;

import static com.google.common.collect.Iterables.tryFind;

import java.util.List;
import java.util.Optional;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.procedure.OperatorRuleChanges;
import org.imstier.pdf.domain.procedure.PeerAnswer;
import org.imstier.pdf.domain.rules.RuleStatusReport;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.store.trace.Step;
import org.imstier.store.trace.Traces;

/** The events of a trace that stand out: what the PDF has corrected, and what has gone wrong with a UE's bearers. */
record TraceNotes(Traces traces) {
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

    /** Notes where an AF's request does not get what its sender may expect. */
    void surprises(AfRequest request, boolean isNew, Subscriber subscriber) {
        AfSession session = subscriber.requireAfSession(request.id());
        TracedPeer peer = TracedPeer.of(session, null);
        String whose =
                Optional.ofNullable(request.af()).map(af -> af.host().name()).orElse("session " + request.id());
        List<UeAddress> addresses = subscriber.addressesOf(session);
        ServiceInformation oriented = request.service().orientedBy(addresses);
        if (!oriented.equals(request.service())) {
            traces.note(peer.step(
                    "the filters of " + whose + " are corrected",
                    "'in' and 'out' were swapped: they had the UE, " + addresses + ", at the remote end"));
        }
        GatewaySession gateway = subscriber.gatewaySessionOf(session).orElse(null);
        if (gateway == null || (session.kind().takesTokens() && !gateway.ipCan().networkBearers())) {
            return;
        }
        tryFind(oriented.descriptions(), filter -> filter.mixesFamilies() || !filter.fits(addresses))
                .toJavaUtil()
                .ifPresent(filter -> traces.note(peer.step(
                        "a filter of " + whose + " is not installed",
                        "no packet of " + addresses + " can match '" + IpFilterRule.format(filter) + "'")));
        if (isNew && !gateway.ipCan().networkBearers() && !session.service().isSignalling()) {
            traces.note(peer.step(
                    "the network asks for no bearer for " + whose,
                    "the bearer control mode is UE only, so it is for the UE to ask"));
        }
    }

    void withheldRules(GatewaySession opened) {
        for (OperatorRuleChanges.Status status : OperatorRuleChanges.statusIn(opened, List.of())) {
            if (status.reason() != null) {
                traces.note(step(opened, "rule " + status.rule().name() + " is not installed", status.reason()));
            }
        }
    }

    void failedRules(GatewaySession session, List<RuleStatusReport> reports) {
        for (RuleStatusReport report : reports) {
            Long code = report.failure();
            if (code != null) {
                String name = code >= 1 && code <= FAILURES.size() ? ", " + FAILURES.get(code.intValue() - 1) : "";
                traces.refusal(() -> step(
                        session,
                        session.gateway().host() + " reports rules " + report.names() + " as " + report.status(),
                        "Rule-Failure-Code " + code + name));
            }
        }
    }

    /** Notes a request that a gateway has not accepted. One that is away is noted once, and not for each retry. */
    void notAccepted(GatewaySession session, PeerAnswer answer) {
        if (answer.isAnswered() || session.provisioning().failures() == 0) {
            String summary = "RAR to " + session.gateway().host()
                    + (answer.isAnswered() ? " gets " + answer.code() : " will be sent again");
            traces.refusal(() -> step(session, summary, answer.reason()));
        }
    }

    private static Step step(GatewaySession session, String summary, String reason) {
        return TracedPeer.of(session).step(summary, reason);
    }
}
