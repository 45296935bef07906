package org.imstier.pdf.engine;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.af.AbortSessionRequest;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.pdf.subscriber.AfSession;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.service.link.MasterLink;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells an AF in an Abort-Session-Request that its call has lost its bearer, and says what the answer means. */
final class AbortSender {
    private static final Logger log = LoggerFactory.getLogger(AbortSender.class);
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(2);

    private final MasterLink master;
    private final Clock clock;

    AbortSender(MasterLink master, Clock clock) {
        this.master = master;
        this.clock = clock;
    }

    /** The session stays until the AF ends it (RFC 6733 8.5), unless the AF does not know it. */
    CompletableFuture<UnaryOperator<Subscriber>> send(AfSession session) {
        SessionId id = session.id();
        return master.send(new AbortSessionRequest(id).toMessage(master.origin(), session.af()))
                .handle((answer, failure) -> {
                    if (failure != null
                            && Futures.cause(failure) instanceof DiameterException refusal
                            && refusal.result().equals(Result.UNKNOWN_SESSION_ID)) {
                        return subscriber -> subscriber.withoutAfSession(id);
                    }
                    AfSession.Abort next = failure == null ? null : afterFailure(session, failure);
                    return subscriber -> subscriber
                            .afSession(id)
                            .map(current -> subscriber.with(current.with(next)))
                            .orElse(subscriber);
                });
    }

    private AfSession.@Nullable Abort afterFailure(AfSession session, Throwable failure) {
        Instant giveUpAt = requireNonNull(session.abort()).giveUpAt();
        Instant retryAt = clock.instant().plus(RETRY_PAUSE);
        if (MasterLink.isRefusal(failure) || retryAt.isAfter(giveUpAt)) {
            log.warn(
                    "{} was not told that {} has lost its bearer: {}",
                    session.af().host(),
                    session,
                    Futures.describe(failure));
            return null;
        }
        return new AfSession.Abort(retryAt, giveUpAt);
    }
}
