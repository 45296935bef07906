package org.imstier.pdf.server;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerEvent;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.pdf.engine.Subscribers;
import org.imstier.pdf.subscriber.BoundCall;
import org.imstier.pdf.subscriber.GatewaySession;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.pdf.tokens.Tokens;
import org.imstier.store.pin.Holder;

/** Follows a gateway's sessions and contexts, and answers binding information with the context's decision. */
public final class GxServer {
    private final Subscribers subscribers;
    private final Tokens tokens;

    public GxServer(Subscribers subscribers, Tokens tokens) {
        this.subscribers = subscribers;
        this.tokens = tokens;
    }

    /** @return the decision, if the request presented tokens */
    CompletableFuture<Optional<BearerDecision>> creditControl(CreditControlRequest request, Origin gateway) {
        AtomicReference<BearerDecision> pulled = new AtomicReference<>();
        return subscribers
                .update(Holder.gatewaySession(request.session()), subscriber -> {
                    Subscriber changed = onSession(subscriber, request, gateway);
                    BearerEvent event = request.event();
                    return event == null || request.type() == CreditControlRequest.Type.TERMINATION
                            ? changed
                            : onBearer(changed, request.session(), event, pulled::set);
                })
                .thenApply(written -> Optional.ofNullable(pulled.get()));
    }

    private static Subscriber onSession(Subscriber subscriber, CreditControlRequest request, Origin gateway) {
        SessionId id = request.session();
        boolean open = subscriber.gatewaySession(id).isPresent();
        if (!open && request.type() != CreditControlRequest.Type.INITIAL) {
            throw DiameterException.unknownSession(id);
        }
        return switch (request.type()) {
            case INITIAL ->
                open ? subscriber : subscriber.with(GatewaySession.open(id, gateway, address(request), request.apn()));
            case UPDATE -> subscriber;
            case TERMINATION -> subscriber.withoutGatewaySession(id);
        };
    }

    private Subscriber onBearer(
            Subscriber subscriber, SessionId id, BearerEvent event, Consumer<BearerDecision> answer) {
        if (event.operation() == BearerEvent.Operation.TERMINATION) {
            return subscriber.withoutContext(id, event.bearer());
        }
        Subscriber known = subscriber.withContext(id, event.bearer(), event.nsapi());
        if (event.bindings().isEmpty()) {
            return known;
        }
        List<BoundCall> calls = event.bindings().stream()
                .map(binding -> new BoundCall(tokens.verify(binding.token()), binding.flows()))
                .toList();
        Subscriber bound = subscribers.reconcile(known.binding(id, event.bearer(), event.mode(), calls));
        // The answer carries this context's decision, so it is not pushed as well.
        BearerDecision decision = bound.decisionFor(id, event.bearer());
        answer.accept(decision);
        return bound.acknowledging(id, decision);
    }

    private static UeAddress address(CreditControlRequest request) {
        UeAddress address = request.ue().address();
        if (address == null) {
            throw new DiameterException(Result.MISSING_AVP, "Framed-IP-Address or Framed-IPv6-Prefix is missing");
        }
        return address;
    }
}
