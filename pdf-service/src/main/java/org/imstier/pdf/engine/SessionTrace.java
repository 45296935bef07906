package org.imstier.pdf.engine;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.CreditControlAnswer;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.RuleChange;
import org.imstier.pdf.subscriber.AfRequest;
import org.imstier.pdf.subscriber.AfSession;
import org.imstier.pdf.subscriber.GatewaySession;
import org.imstier.pdf.subscriber.IpCan;
import org.imstier.pdf.subscriber.Reasons;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.gateway.GatewayProfile;
import org.imstier.store.trace.Step;
import org.imstier.store.trace.TraceEvent;
import org.imstier.store.trace.TraceName;
import org.imstier.store.trace.Traces;
import org.jspecify.annotations.Nullable;

/** Puts each request that the PDF has served, with its answer and the reason for that, in its UE's trace. */
final class SessionTrace {
    private final Traces traces;

    /** How a request has come. */
    private record Exchange(Supplier<List<SubscriberAlias>> ue, TraceEvent.Protocol protocol, Object peer) {
        Step step(String summary, String reason) {
            return Step.of(TraceName.of(ue.get()), protocol, summary, reason);
        }
    }

    SessionTrace(Traces traces) {
        this.traces = traces;
    }

    void authorized(Instant received, AfRequest request, boolean isNew, Subscriber subscriber) {
        AfSession session = subscriber.afSession(request.id()).orElseThrow();
        Exchange exchange = of(session, request.ue());
        traces.routine(
                received,
                () -> exchange.step(
                                nameOf(session, "AAR") + (isNew ? " opens" : " changes") + " session " + session.id(),
                                "")
                        .receivedFrom(exchange.peer()));
        traces.routine(() -> exchange.step(
                        session.terms().via() == AfInterface.GQ
                                ? "authorized, with token " + session.presentedAs()
                                : "authorized",
                        Reasons.of(subscriber, session))
                .sentTo(exchange.peer()));
    }

    /** @param subscriber as it was before */
    void ended(Instant received, AfSession session, Subscriber subscriber) {
        Exchange exchange = of(session, UeIdentification.NONE);
        traces.routine(
                received,
                () -> exchange.step(
                                nameOf(session, "STR") + " ends session " + session.id(),
                                "at its end: " + Reasons.bearerOf(subscriber, session))
                        .receivedFrom(exchange.peer()));
        traces.routine(() -> exchange.step("ended", "").sentTo(exchange.peer()));
    }

    void creditControl(
            Instant received, CreditControlRequest request, GatewaySession session, CreditControlAnswer answer) {
        Exchange exchange = of(session);
        traces.routine(
                received,
                () -> exchange.step(
                                (exchange.protocol() == TraceEvent.Protocol.REST ? "gateway session " : "Gx CCR ")
                                        + lower(request.type())
                                        + describe(request.event()),
                                "")
                        .receivedFrom(exchange.peer()));
        BearerDecision decision = answer.decision();
        traces.routine(() -> (decision == null
                        ? exchange.step("accepted", describe(request, session, answer))
                        : step(exchange, "accepted, ", decision))
                .sentTo(exchange.peer()));
    }

    void pushing(GatewaySession session, BearerDecision decision) {
        Exchange exchange = of(session);
        traces.routine(
                () -> step(exchange, exchange.protocol() == TraceEvent.Protocol.REST ? "event, " : "Gx RAR, ", decision)
                        .sentTo(exchange.peer()));
    }

    void pushing(GatewaySession session, RuleChange change) {
        Exchange exchange = of(session);
        traces.routine(() -> exchange.step(
                        "Gx RAR installs " + change.installedNames().size() + " and removes "
                                + change.remove().size() + " rules",
                        Stream.concat(
                                        change.install().stream()
                                                .map(rule -> rule.rule().name() + ": "
                                                        + Reasons.of(rule.rule().flow())),
                                        Stream.concat(
                                                change.activate().stream().map(name -> name + ": predefined"),
                                                change.remove().stream().map(name -> name + " is no longer needed")))
                                .collect(Collectors.joining("; ")))
                .sentTo(exchange.peer()));
    }

    void acknowledged(GatewaySession session) {
        if (session.ipCan().dialect() != IpCan.Dialect.REST) {
            traces.routine(() -> of(session)
                    .step("Gx RAA 2001", "")
                    .receivedFrom(session.gateway().host()));
        }
    }

    private static Step step(Exchange exchange, String prefix, BearerDecision given) {
        Decision decision = given.decision();
        String verdict = given.action() == BearerDecision.Action.REVOKE
                ? "revoke it"
                : "QCI " + decision.qos().qci() + ", " + decision.qos().rate();
        return exchange.step(
                prefix + "decision " + decision.version() + " for bearer " + given.bearer() + ": " + verdict,
                Reasons.of(decision));
    }

    private static Exchange of(AfSession session, UeIdentification named) {
        Origin af = session.af();
        return new Exchange(
                () -> PolicyTrace.ueOf(session, named.identity()).aliases(),
                af == null ? TraceEvent.Protocol.REST : TraceEvent.Protocol.DIAMETER,
                af == null ? "application server" : af.host());
    }

    private static Exchange of(GatewaySession session) {
        return new Exchange(
                () -> session.ue().aliases(),
                session.ipCan().dialect() == IpCan.Dialect.REST
                        ? TraceEvent.Protocol.REST
                        : TraceEvent.Protocol.DIAMETER,
                session.gateway().host());
    }

    private static String nameOf(AfSession session, String command) {
        if (session.af() == null) {
            return "a request";
        }
        return (session.terms().via() == AfInterface.GQ ? "Gq " : "Rx ") + command;
    }

    private static String describe(@Nullable BearerEvent event) {
        if (event == null) {
            return "";
        }
        return ", " + lower(event.operation()) + " of bearer " + event.bearer()
                + (event.nsapi() == null ? "" : ", NSAPI " + event.nsapi())
                + (event.bindings().isEmpty()
                        ? ""
                        : ", tokens: " + event.bindings().size());
    }

    private static String describe(CreditControlRequest request, GatewaySession session, CreditControlAnswer answer) {
        if (request.type() != CreditControlRequest.Type.INITIAL) {
            return "";
        }
        return (session.apn() == null ? "" : "on APN " + session.apn() + ", ")
                + (session.ipCan().networkBearers()
                        ? "the network may ask for bearers"
                        : "only the UE may ask for bearers")
                + (session.ipCan().profile() == GatewayProfile.STANDARD
                        ? ""
                        : ", with gateway profile " + session.ipCan().profile().label())
                + (answer.rules().installedNames().isEmpty()
                        ? ""
                        : "; rules " + answer.rules().installedNames() + " are installed");
    }

    private static String lower(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
