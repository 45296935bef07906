package org.imstier.service.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.trace.Step;
import org.imstier.store.trace.TraceEvent;
import org.imstier.store.trace.TraceName;
import org.imstier.store.trace.Traces;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Notes each refused request in its UE's trace, with the reason that its sender was given. */
record RefusalTrace(PinDirectory pins, Traces traces) {
    private static final Logger log = LoggerFactory.getLogger(RefusalTrace.class);

    CompletableFuture<DiameterMessage> watching(
            Holder holder, DiameterMessage request, CompletableFuture<DiameterMessage> outcome) {
        Futures.detach(
                outcome.thenAccept(answer -> {
                    if (answer.result().isRefusal()) {
                        var reason = answer.avps().find(BaseAvps.ERROR_MESSAGE, Avp::text);
                        note(holder, request, "gets " + answer.result(), reason.orElse(""));
                    }
                }),
                failure -> note(
                        holder,
                        request,
                        failure instanceof DiameterException refusal ? "gets " + refusal.result() : "is not served",
                        Futures.describe(failure)));
        return outcome;
    }

    void note(Holder holder, DiameterMessage request, String verdict, String reason) {
        Futures.detach(
                Futures.attempt(() -> aliasesOf(holder, request))
                        .thenAccept(aliases -> traces.refusal(() -> Step.of(
                                        TraceName.of(aliases),
                                        TraceEvent.Protocol.DIAMETER,
                                        request.command().abbreviation() + " of "
                                                + request.origin().host() + " " + verdict,
                                        reason)
                                .sentTo(request.origin().host()))),
                failure -> log.debug("A refusal was not traced: {}", Futures.describe(failure)));
    }

    private CompletableFuture<List<SubscriberAlias>> aliasesOf(Holder holder, DiameterMessage request) {
        List<SubscriberAlias> named = UeIdentification.read(request.avps()).aliases();
        return named.isEmpty() ? pins.aliasesOf(holder) : completedFuture(named);
    }
}
