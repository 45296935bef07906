package org.imstier.pdf.adapter.redis;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.PdfRegistry;
import org.imstier.store.pin.PolicyStatus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps this PDF among the live ones for as long as it is able to serve. When the lease lapses, its pins move
 * elsewhere.
 */
public final class Lease {
    private static final Logger log = LoggerFactory.getLogger(Lease.class);
    private static final Duration RENEWAL_PAUSE = Duration.ofMillis(400);
    private static final Duration LENGTH = Duration.ofMillis(2_500);

    private final Function<Duration, CompletableFuture<Boolean>> renew;
    private final Function<String, CompletableFuture<String>> evacuate;
    private final BooleanSupplier canServe;
    private volatile String evacuated = PdfRegistry.START_OF_SCAN;
    private volatile boolean held;
    private boolean withdrawn;

    public Lease(
            LivePdf self, int weight, Supplier<PolicyStatus> policy, BooleanSupplier canServe, PdfRegistry registry) {
        this(
                length -> registry.renewLease(self, weight, policy.get(), length),
                cursor -> registry.evacuate(self.identity(), cursor),
                canServe);
    }

    Lease(
            Function<Duration, CompletableFuture<Boolean>> renew,
            Function<String, CompletableFuture<String>> evacuate,
            BooleanSupplier canServe) {
        this.renew = renew;
        this.evacuate = evacuate;
        this.canServe = canServe;
    }

    public void start(Scheduler scheduler) {
        scheduler.every(RENEWAL_PAUSE, this::renew);
    }

    public boolean isHeld() {
        return held;
    }

    /** Ends the lease now, so that a PDF which is stopping is sent no more work. */
    public void withdraw() {
        // The lock is not held during the wait, since a renewal would then stop the loop that must read the reply.
        synchronized (this) {
            withdrawn = true;
        }
        try {
            renew.apply(Duration.ZERO).join();
        } catch (CompletionException e) {
            log.warn("The lease is left to lapse: {}", Futures.describe(e));
        }
    }

    /** While the PDF is drained, each renewal also hands over some of the pins that are not in use. */
    private synchronized void renew() {
        if (withdrawn || !canServe.getAsBoolean()) {
            held = false;
            return;
        }
        Futures.detach(
                renew.apply(LENGTH).thenCompose(draining -> {
                    held = true;
                    return draining
                            ? evacuate.apply(evacuated).thenAccept(cursor -> evacuated = cursor)
                            : Futures.done();
                }),
                failure -> held = false);
    }
}
