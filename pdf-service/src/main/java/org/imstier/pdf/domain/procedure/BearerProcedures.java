package org.imstier.pdf.domain.procedure;

import java.time.Instant;
import java.util.List;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.pdf.domain.binding.CallTokens;
import org.imstier.pdf.domain.binding.TokenAuthority;
import org.imstier.pdf.domain.binding.TokenBinding;
import org.imstier.pdf.domain.procedure.IpCanProcedures.Outcome;
import org.imstier.pdf.domain.session.BearerAuthorization;
import org.imstier.pdf.domain.session.BearerContext;
import org.imstier.pdf.domain.session.BoundCall;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.binding.BindingMode;
import org.imstier.policy.operator.OperatorPolicy;

/**
 * Applies what a gateway's request says of one context. The response has that context's decision, so that is not sent
 * as well.
 */
record BearerProcedures(OperatorPolicy policy, TokenAuthority tokens, Instant now) {
    Outcome apply(GatewayRequest request, Subscriber subscriber, GatewayResponse response) {
        BearerRequest asked = request.bearer();
        if (asked == null) {
            return new Outcome(subscriber, response);
        }
        GatewaySession session = subscriber.requireGatewaySession(request.session());
        return switch (asked.operation()) {
            case TERMINATION -> new Outcome(subscriber.with(session.without(asked.bearer())), response);
            case WITHDRAWAL -> new Outcome(withdraw(subscriber, session, asked), response);
            case REMINDER ->
                session.ipCan().mode().takesRules()
                        ? change(request, asked, subscriber, response)
                        : new Outcome(subscriber.with(session.undelivered(asked.bearer())), response);
            case ESTABLISHMENT, MODIFICATION -> change(request, asked, subscriber, response);
        };
    }

    /** A context with tokens on it is only vacated, and goes as soon as the gateway says that it does not know it. */
    private static Subscriber withdraw(Subscriber subscriber, GatewaySession session, BearerRequest asked) {
        boolean hasTokens = session.context(asked.bearer())
                .filter(context -> context.binding().isTokens() && context.state() == BearerContext.State.AUTHORIZED)
                .isPresent();
        return hasTokens
                ? TokenBinding.bind(subscriber, session.id(), asked.bearer(), BindingMode.REPLACE, List.of())
                : subscriber.with(session.without(asked.bearer()));
    }

    private Outcome change(
            GatewayRequest request, BearerRequest asked, Subscriber subscriber, GatewayResponse response) {
        SessionId id = request.session();
        Subscriber known = subscriber.changeGatewaySession(
                id, session -> session.including(asked.bearer(), asked.nsapi(), asked.tft()));
        if (asked.bindings().isEmpty() && asked.tft().isEmpty()) {
            return new Outcome(
                    known,
                    request.reports().isEmpty()
                            ? restate(known.requireGatewaySession(id), asked.bearer(), response)
                            : response);
        }
        List<BoundCall> calls = asked.bindings().stream()
                .map(binding -> new BoundCall(CallTokens.callOf(known, binding.token(), tokens), binding.flows()))
                .toList();
        Subscriber bound = Reconciliation.of(
                subscriber,
                calls.isEmpty() ? known : TokenBinding.bind(known, id, asked.bearer(), asked.mode(), calls),
                now,
                policy);
        GatewaySession session = bound.requireGatewaySession(id);
        BearerAuthorization decision =
                session.decisionFor(session.context(asked.bearer()).orElseThrow());
        return decision.decision().version() == 0
                ? new Outcome(bound, response)
                : new Outcome(bound.with(session.acknowledging(decision)), response.with(decision));
    }

    /**
     * Repeats a context's decision. A standard gateway takes silence for consent to the QoS that the UE has asked for
     * (TS 29.212 4.5.5).
     */
    private static GatewayResponse restate(GatewaySession session, BearerIdentifier bearer, GatewayResponse response) {
        return session.context(bearer)
                .filter(context ->
                        session.ipCan().mode().takesRules() && context.state() == BearerContext.State.AUTHORIZED)
                .map(context -> response.with(session.decisionFor(context)))
                .orElse(response);
    }
}
