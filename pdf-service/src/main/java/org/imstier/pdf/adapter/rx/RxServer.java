package org.imstier.pdf.adapter.rx;

import static com.google.common.collect.Lists.transform;

import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.diameter.af.AaAnswer;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.RxAnswer;
import org.imstier.diameter.af.SessionOptions;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.pdf.adapter.diameter.DiameterMapping;
import org.imstier.pdf.application.AfSessions;
import org.imstier.pdf.domain.af.AfEvent;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.pdf.domain.af.AfRequest.Effect;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.af.CallGroup;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.service.routing.FenceAvp;
import org.imstier.store.pin.Fence;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Answers an AF's AA-Requests and Session-Termination-Requests. Each method gives the AVPs of a successful answer. */
@Component
public record RxServer(AfSessions sessions) {
    public CompletableFuture<Avps> authorize(DiameterMessage aar, @Nullable Fence fence) {
        return sessions.authorize(group -> read(aar, group), AaRequest.remotePartyOf(aar), fence)
                .thenApply(stored -> answer(aar, stored.after()));
    }

    public CompletableFuture<Avps> terminate(DiameterMessage str, @Nullable Fence fence) {
        return sessions.terminate(str.sessionId(), EnumSet.of(AfKind.GQ, AfKind.RX), fence)
                .thenApply(ended -> FenceAvp.confirming(fence));
    }

    public static AfRequest read(DiameterMessage message, @Nullable CallGroup group) {
        AaRequest aar = AaRequest.read(message);
        SessionOptions options = SessionOptions.read(message);
        Effect effect = switch (aar.standing()) {
            case FINAL -> Effect.UPDATES;
            case FORKED -> Effect.FORKS;
            case PRELIMINARY -> Effect.NONE;
        };
        List<AfEvent> events =
                List.copyOf(transform(options.subscriptions(), action -> AfEvent.valueOf(action.name())));
        return new AfRequest(
                aar.session(),
                AfInterface.of(message) == AfInterface.RX ? AfKind.RX : AfKind.GQ,
                DiameterMapping.peerOf(message),
                DiameterMapping.namesOf(aar.ue()),
                aar.service(),
                effect,
                new AfRequest.Options(options.apn(), options.emergency(), events, options.grouping()),
                null,
                group);
    }

    public static Avps answer(DiameterMessage aar, Subscriber subscriber) {
        AfSession session = subscriber.requireAfSession(aar.sessionId());
        return switch (AfInterface.of(aar)) {
            // A registration has no bearer to present a token for.
            case GQ -> session.isOfARegistration() ? Avps.NONE : new AaAnswer(session.token()).toAvps();
            case RX ->
                RxAnswer.to(
                        aar,
                        DiameterMapping.accessTypeOf(subscriber
                                .gatewaySessionOf(session)
                                .orElseThrow()
                                .ipCan()
                                .access()));
        };
    }
}
