package org.imstier.pdf.server;

import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.af.AaAnswer;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Origin;
import org.imstier.pdf.engine.Subscribers;
import org.imstier.pdf.subscriber.AfSession;
import org.imstier.pdf.tokens.Tokens;
import org.imstier.store.pin.Holder;

/** Opens, updates and ends AF sessions (TS 29.209 5.1). */
public final class GqServer {
    private final Subscribers subscribers;
    private final Tokens tokens;

    public GqServer(Subscribers subscribers, Tokens tokens) {
        this.subscribers = subscribers;
        this.tokens = tokens;
    }

    CompletableFuture<AaAnswer> authorize(AaRequest request, Origin af) {
        SessionId id = request.session();
        return subscribers
                .update(Holder.afSession(id), subscriber -> {
                    AfSession session = subscriber
                            .afSession(id)
                            .orElseGet(() -> AfSession.open(id, af, request.ue().address(), tokens.issueIndividual()));
                    return subscriber.with(updated(session, request));
                })
                .thenApply(subscriber ->
                        new AaAnswer(subscriber.afSession(id).orElseThrow().token()));
    }

    CompletableFuture<?> terminate(SessionId id) {
        return subscribers.update(Holder.afSession(id), subscriber -> {
            if (subscriber.afSession(id).isEmpty()) {
                throw DiameterException.unknownSession(id);
            }
            return subscriber.withoutAfSession(id);
        });
    }

    private static AfSession updated(AfSession session, AaRequest request) {
        return switch (request.standing()) {
            case FINAL -> session.updatedBy(request.service());
            case FORKED -> session.forkedBy(request.service());
            case PRELIMINARY -> {
                session.checkUpdate(request.service());
                yield session;
            }
        };
    }
}
