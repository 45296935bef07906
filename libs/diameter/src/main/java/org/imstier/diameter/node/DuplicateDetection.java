package org.imstier.diameter.node;

import com.google.common.cache.Cache;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import org.imstier.common.concurrent.ExpiringCaches;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Header;
import org.imstier.diameter.base.Result;

/**
 * Gives a request that comes again, on any connection, the answer that it got the first time (RFC 6733 3, appendix C).
 * An answer that says to try again is not remembered.
 */
public final class DuplicateDetection implements RequestHandler {
    private static final int MAX_ANSWERS = 20_000;

    /** How long an End-to-End Identifier has to stay unique. */
    private static final Duration RETENTION = Duration.ofMinutes(4);

    private final RequestHandler handler;
    private final Cache<Key, CompletableFuture<Octets>> cache;
    private final ConcurrentMap<Key, CompletableFuture<Octets>> answers;

    private record Key(long endToEnd, long digest) {}

    public DuplicateDetection(RequestHandler handler, Clock clock) {
        this.handler = handler;
        this.cache = ExpiringCaches.afterWrite(RETENTION, clock)
                .concurrencyLevel(1)
                .maximumSize(MAX_ANSWERS)
                .build();
        this.answers = cache.asMap();
    }

    /** Lets old answers go also when no more requests come. */
    public DuplicateDetection tidiedBy(Scheduler scheduler) {
        ExpiringCaches.cleanUpPeriodically(cache, scheduler);
        return this;
    }

    @Override
    public CompletableFuture<DiameterMessage> handle(DiameterMessage request, DiameterIdentity peer) {
        Key key = keyOf(request);
        CompletableFuture<Octets> kept = new CompletableFuture<>();
        CompletableFuture<Octets> earlier = answers.putIfAbsent(key, kept);
        if (earlier != null) {
            return earlier.thenApply(given -> DiameterMessage.decode(given).withProxyInfoOf(request));
        }
        CompletableFuture<DiameterMessage> answer = new CompletableFuture<>();
        Futures.detach(
                Futures.attempt(() -> handler.handle(request, peer)).thenAccept(given -> {
                    if (!isFinal(given.result())) {
                        answers.remove(key, kept);
                    }
                    // As thousands of decoded messages, they would make each collection several times as long.
                    kept.complete(given.encode());
                    answer.complete(given);
                }),
                failure -> {
                    if (!(failure instanceof DiameterException refusal && isFinal(refusal.result()))) {
                        answers.remove(key, kept);
                    }
                    kept.completeExceptionally(failure);
                    answer.completeExceptionally(failure);
                });
        return answer;
    }

    private static boolean isFinal(Result result) {
        return result.isSuccess() || result.isPermanentFailure();
    }

    /**
     * The RFC's key is Origin-Host and the End-to-End Identifier. All that agents do not change counts too, because a
     * node that has restarted may use an identifier again.
     */
    private static Key keyOf(DiameterMessage request) {
        Header header = request.header();
        long digest = header.applicationId() << 24 | header.commandCode();
        for (Avp avp : request.avps().all()) {
            if (!BaseAvps.ROUTE_RECORD.matches(avp)
                    && !BaseAvps.PROXY_INFO.matches(avp)
                    && !BaseAvps.DESTINATION_HOST.matches(avp)) {
                digest = 31 * digest + (avp.data().fingerprint() ^ avp.code());
            }
        }
        return new Key(header.endToEnd(), digest);
    }
}
