package org.imstier.pdf.adapter.trace;

import com.google.common.collect.Streams;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.pdf.application.port.PolicyTrace;
import org.imstier.pdf.application.port.Transition;
import org.imstier.pdf.domain.af.AfNotice;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.procedure.BearerRequest;
import org.imstier.pdf.domain.procedure.Explanations;
import org.imstier.pdf.domain.procedure.GatewayRequest;
import org.imstier.pdf.domain.procedure.GatewayResponse;
import org.imstier.pdf.domain.procedure.PeerAnswer;
import org.imstier.pdf.domain.rules.RuleUpdate;
import org.imstier.pdf.domain.session.BearerAuthorization;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.GatewayUpdate;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.gateway.GatewayProfile;
import org.imstier.service.monitor.Monitors;
import org.imstier.store.trace.Step;
import org.imstier.store.trace.TraceEvent;
import org.imstier.store.trace.TraceName;
import org.imstier.store.trace.Traces;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Puts each request and answer of the PDF, with the reason for it, in its UE's trace, and counts the calls. */
@Component
final class SubscriberTrace implements PolicyTrace {
    private final Traces traces;
    private final TraceNotes notes;
    private final Runnable countCall;

    SubscriberTrace(Traces traces, Monitors monitors) {
        this.traces = traces;
        this.notes = new TraceNotes(traces);
        this.countCall = monitors.callCounter();
    }

    @Override
    public void authorized(Instant received, AfRequest request, Transition stored) {
        AfSession session = stored.after().requireAfSession(request.id());
        boolean isNew = stored.before().afSession(request.id()).isEmpty();
        if (isNew && !session.isOfARegistration()) {
            countCall.run();
        }
        if (!traces.dropsRoutine(2)) {
            TracedPeer af = TracedPeer.of(session, request.ue().identity());
            traces.routine(
                    received,
                    () -> af.received(
                            af.message("AAR", "a request") + (isNew ? " opens" : " changes") + " session "
                                    + session.id(),
                            ""));
            traces.routine(() -> af.sent(
                    session.kind().takesTokens() ? "authorized, with token " + session.presentedAs() : "authorized",
                    Explanations.of(stored.after(), session)));
        }
        notes.surprises(request, isNew, stored.after());
    }

    @Override
    public void ended(Instant received, AfSession session, Subscriber before) {
        if (traces.dropsRoutine(2)) {
            return;
        }
        TracedPeer af = TracedPeer.of(session, null);
        traces.routine(
                received,
                () -> af.received(
                        af.message("STR", "a request") + " ends session " + session.id(),
                        "at its end: " + Explanations.bearerOf(before, session)));
        traces.routine(() -> af.sent("ended", ""));
    }

    @Override
    public void served(Instant received, GatewayRequest request, GatewaySession session, GatewayResponse response) {
        TracedPeer gateway = TracedPeer.of(session);
        boolean opens = request instanceof GatewayRequest.Establishment;
        boolean ends = request instanceof GatewayRequest.Termination;
        String type = opens ? "initial" : ends ? "termination" : "update";
        traces.routine(
                received,
                () -> gateway.received(
                        gateway.message("CCR ", "gateway session ") + type + describe(request.bearer()), ""));
        BearerAuthorization decision = response.decision();
        traces.routine(() -> decision == null
                ? gateway.sent("accepted", opens ? describe(session, response) : "")
                : sent(gateway, "accepted", decision));
        if (!ends) {
            notes.failedRules(session, request.reports());
        }
        if (opens) {
            notes.withheldRules(session);
        }
    }

    @Override
    public void sending(GatewayUpdate update) {
        if (traces.dropsRoutine(1)) {
            return;
        }
        TracedPeer gateway = TracedPeer.of(update.session());
        String message = gateway.message("RAR", "event");
        traces.routine(() -> update instanceof GatewayUpdate.Rules rules
                ? sent(gateway, message, rules.change())
                : sent(gateway, message, ((GatewayUpdate.WholeDecision) update).decision()));
    }

    @Override
    public void sending(AfNotice notice) {
        TracedPeer af = TracedPeer.of(notice.session(), null);
        traces.note(
                notice instanceof AfNotice.Event event
                        ? af.sent(
                                "RAR to " + af.name(),
                                event.notification().action() + " of flows "
                                        + event.notification().flows())
                        : af.sent(
                                "ASR to " + af.name(),
                                "the session has no bearer left: " + ((AfNotice.Abort) notice).cause()));
    }

    @Override
    public void answered(GatewayUpdate update, PeerAnswer answer) {
        TracedPeer gateway = TracedPeer.of(update.session());
        if (answer.status() != PeerAnswer.Status.ACCEPTED) {
            notes.notAccepted(update.session(), answer);
        } else if (gateway.diameterInterface() != null) {
            traces.routine(() -> gateway.received(gateway.diameterInterface() + " RAA " + answer.code(), ""));
        }
        notes.failedRules(update.session(), answer.reports());
    }

    @Override
    public void note(AfSession session, String summary, String reason) {
        traces.note(TracedPeer.of(session, null).step(summary, reason));
    }

    @Override
    public void note(List<SubscriberAlias> ue, String summary, String reason) {
        traces.note(Step.of(TraceName.of(ue), TraceEvent.Protocol.DIAMETER, summary, reason));
    }

    private static Step sent(TracedPeer gateway, String message, BearerAuthorization given) {
        Decision decision = given.decision();
        String verdict = given.action() == BearerAuthorization.Action.REVOKE
                ? "revoke it"
                : "QCI " + decision.qos().qci() + ", " + decision.qos().rate();
        return gateway.sent(
                message + ", decision " + decision.version() + " for bearer " + given.bearer() + ": " + verdict,
                Explanations.of(decision));
    }

    private static Step sent(TracedPeer gateway, String message, RuleUpdate change) {
        Stream<String> rules = Streams.concat(
                change.install().stream()
                        .map(added -> added.rule().name() + ": "
                                + Explanations.of(added.rule().flow())),
                change.activate().stream().map(name -> name + ": predefined"),
                change.remove().stream().map(name -> name + " is no longer needed"));
        return gateway.sent(
                message + " installs " + change.installedNames().size() + " and removes "
                        + change.remove().size() + " rules",
                rules.collect(Collectors.joining("; ")));
    }

    private static String describe(@Nullable BearerRequest request) {
        if (request == null) {
            return "";
        }
        String operation = switch (request.operation()) {
            case ESTABLISHMENT -> "establishment";
            case MODIFICATION, REMINDER -> "modification";
            case WITHDRAWAL, TERMINATION -> "termination";
        };
        return ", " + operation + " of bearer " + request.bearer()
                + (request.nsapi() == null ? "" : ", NSAPI " + request.nsapi())
                + (request.bindings().isEmpty()
                        ? ""
                        : ", tokens: " + request.bindings().size());
    }

    private static String describe(GatewaySession opened, GatewayResponse response) {
        List<String> rules = response.rules().installedNames();
        GatewayProfile profile = opened.ipCan().profile();
        return (opened.apn() == null ? "" : "on APN " + opened.apn() + ", ")
                + (opened.ipCan().networkBearers()
                        ? "the network may ask for bearers"
                        : "only the UE may ask for bearers")
                + (profile == GatewayProfile.STANDARD ? "" : ", with gateway profile " + profile.label())
                + (rules.isEmpty() ? "" : "; rules " + rules + " are installed");
    }
}
