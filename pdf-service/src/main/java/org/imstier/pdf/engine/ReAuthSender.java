package org.imstier.pdf.engine;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.pdf.subscriber.GatewaySession;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.service.link.MasterLink;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Pushes a decision to its gateway in a Re-Auth-Request, and says what the answer means for the subscriber. */
final class ReAuthSender {
    private static final Logger log = LoggerFactory.getLogger(ReAuthSender.class);

    private final MasterLink master;

    ReAuthSender(MasterLink master) {
        this.master = master;
    }

    /** @return the change that the answer calls for; a failure if the decision has to be sent again */
    CompletableFuture<UnaryOperator<Subscriber>> send(GatewaySession session, BearerDecision decision) {
        SessionId id = session.id();
        return master.send(decision.toReAuthRequest(id, master.origin(), session.gateway()))
                .handle((answer, failure) -> {
                    if (failure == null) {
                        return subscriber -> subscriber.acknowledging(id, decision);
                    }
                    if (!MasterLink.isRefusal(failure)) {
                        throw new CompletionException(Futures.cause(failure));
                    }
                    DiameterException refusal = (DiameterException) Futures.cause(failure);
                    log.warn("{}: the gateway refused a decision: {}", session.address(), Futures.describe(refusal));
                    return afterRefusal(id, decision, refusal.result());
                });
    }

    /** Repeating a decision that was understood and refused would only be refused again. */
    private static UnaryOperator<Subscriber> afterRefusal(SessionId id, BearerDecision decision, Result result) {
        if (result.equals(Result.UNKNOWN_SESSION_ID)) {
            return subscriber -> subscriber.withoutGatewaySession(id);
        }
        return result.equals(Result.PCC_RULE_EVENT)
                ? subscriber -> subscriber.withoutContext(id, decision.bearer())
                : subscriber -> subscriber.acknowledging(id, decision);
    }
}
