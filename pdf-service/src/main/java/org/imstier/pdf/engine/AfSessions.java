package org.imstier.pdf.engine;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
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
import org.imstier.pdf.subscriber.CallTokens;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.store.pin.Holder;

/** Opens, changes and ends AF sessions, for Gq, Rx and REST alike. */
public final class AfSessions {
    private final Subscribers subscribers;
    private final Admission admission;
    private final PolicyTrace trace;
    private final Runnable onOpened;
    private final Clock clock;

    public AfSessions(Subscribers subscribers, Admission admission, PolicyTrace trace, Runnable onOpened, Clock clock) {
        this.onOpened = onOpened;
        this.clock = clock;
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
        Instant received = clock.instant();
        AtomicReference<Consumer<Subscriber>> tracing = new AtomicReference<>(written -> {});
        return subscribers
                .update(
                        Holder.afSession(id),
                        before -> asking.apply(before.afSession(id))
                                .map(request -> {
                                    Subscriber after = admission.admit(before, request);
                                    tracing.set(written -> admitted(
                                            received,
                                            request,
                                            before.afSession(id).isEmpty(),
                                            written));
                                    return after;
                                })
                                .orElse(before))
                .thenApply(written -> {
                    requireNonNull(tracing.get()).accept(written);
                    return written;
                });
    }

    /** @param overRest a session is ended where it was opened */
    public CompletableFuture<Subscriber> terminate(SessionId id, boolean overRest) {
        Instant received = clock.instant();
        AtomicReference<Subscriber> before = new AtomicReference<>();
        return subscribers
                .update(Holder.afSession(id), subscriber -> {
                    AfSession session =
                            subscriber.afSession(id).orElseThrow(() -> DiameterException.unknownSession(id));
                    if ((session.af() == null) != overRest) {
                        throw Admission.openedElsewhere(id);
                    }
                    before.set(subscriber);
                    return subscriber.withoutAfSession(id);
                })
                .thenApply(written -> {
                    Subscriber former = requireNonNull(before.get());
                    trace.routine().ended(received, former.afSession(id).orElseThrow(), former);
                    return written;
                });
    }

    /** Takes a session's flows off their bearers for good, and has its AF told to end it. */
    public CompletableFuture<Subscriber> abort(SessionId id) {
        return subscribers
                .update(
                        Holder.afSession(id),
                        subscriber -> CallTokens.revoking(
                                subscriber, session -> session.id().equals(id), clock.instant()))
                .thenApply(written -> {
                    written.afSession(id)
                            .ifPresent(session ->
                                    trace.note(session, "session " + id + " is aborted", "an operator has ended it"));
                    return written;
                });
    }

    private void admitted(Instant received, AfRequest request, boolean isNew, Subscriber subscriber) {
        if (isNew && request.id().signallingFlow().isEmpty()) {
            onOpened.run();
        }
        trace.routine().authorized(received, request, isNew, subscriber);
        noteSurprises(request, isNew, subscriber);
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
