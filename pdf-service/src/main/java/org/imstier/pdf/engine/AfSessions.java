package org.imstier.pdf.engine;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.imstier.common.data.Lists;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.pdf.subscriber.Admission;
import org.imstier.pdf.subscriber.AfRequest;
import org.imstier.pdf.subscriber.AfSession;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.store.pin.Holder;

/** Opens, changes and ends AF sessions, for Gq, Rx and REST alike. */
public final class AfSessions {
    private final Subscribers subscribers;
    private final Admission admission;
    private final PolicyTrace trace;

    public AfSessions(Subscribers subscribers, Admission admission, PolicyTrace trace) {
        this.subscribers = subscribers;
        this.admission = admission;
        this.trace = trace;
    }

    /**
     * @param asking makes the request from the session as it is by then, if there is one; no request changes nothing
     * @return the subscriber with the session in it
     */
    public CompletableFuture<Subscriber> authorize(
            SessionId id, Function<Optional<AfSession>, Optional<AfRequest>> asking) {
        AtomicReference<Runnable> tracing = new AtomicReference<>(() -> {});
        return subscribers
                .update(
                        Holder.afSession(id),
                        before -> asking.apply(before.afSession(id))
                                .map(request -> {
                                    Subscriber after = admission.admit(before, request);
                                    tracing.set(() -> noteSurprises(
                                            request, before.afSession(id).isEmpty(), after));
                                    return after;
                                })
                                .orElse(before))
                .thenApply(written -> {
                    requireNonNull(tracing.get()).run();
                    return written;
                });
    }

    /** @param overRest a session is ended where it was opened */
    public CompletableFuture<Subscriber> terminate(SessionId id, boolean overRest) {
        return subscribers.update(Holder.afSession(id), subscriber -> {
            AfSession session = subscriber.afSession(id).orElseThrow(() -> DiameterException.unknownSession(id));
            if ((session.af() == null) != overRest) {
                throw Admission.openedElsewhere(id);
            }
            return subscriber.withoutAfSession(id);
        });
    }

    private void noteSurprises(AfRequest request, boolean isNew, Subscriber subscriber) {
        AfSession session = subscriber.afSession(request.id()).orElseThrow();
        String whose =
                Optional.ofNullable(request.af()).map(af -> af.host().name()).orElse("session " + request.id());
        List<UeAddress> addresses = subscriber.addressesOf(session);
        if (!request.service().orientedBy(addresses).equals(request.service())) {
            trace.note(
                    session,
                    "the filters of " + whose + " are corrected",
                    "'in' and 'out' were swapped: they had the UE, " + addresses + ", at the remote end");
        }
        boolean byAddress = subscriber
                .gatewaySessionOf(session)
                .filter(gateway -> gateway.ipCan().networkBearers() || request.via() == AfInterface.RX)
                .isPresent();
        Lists.find(
                        request.service().orientedBy(addresses).descriptions(),
                        filter -> byAddress && (filter.mixesFamilies() || !filter.fits(addresses)))
                .ifPresent(filter -> trace.note(
                        session,
                        "a filter of " + whose + " is not installed",
                        "no packet of " + addresses + " can match '" + IpFilterRule.format(filter) + "'"));
        boolean waits = subscriber
                .gatewaySessionOf(session)
                .filter(gateway -> !gateway.ipCan().networkBearers())
                .isPresent();
        if (isNew
                && waits
                && request.via() == AfInterface.RX
                && !session.service().isSignalling()) {
            trace.note(
                    session,
                    "the network asks for no bearer for " + whose,
                    "the bearer control mode is UE only, so it is for the UE to ask");
        }
    }
}
