package org.imstier.pdf.lease;

import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.PinDirectory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps this PDF among the live ones for as long as it is able to serve. When it lapses, its pins move elsewhere. */
public final class Lease {
    private static final Logger log = LoggerFactory.getLogger(Lease.class);
    private static final Duration RENEWAL_PAUSE = Duration.ofMillis(400);
    private static final Duration LENGTH = Duration.ofMillis(2_500);

    private final LivePdf self;
    private final BooleanSupplier canServe;
    private final PinDirectory pins;
    private final Scheduler scheduler;
    private volatile boolean held;
    private boolean withdrawn;

    public Lease(LivePdf self, BooleanSupplier canServe, PinDirectory pins, Scheduler scheduler) {
        this.self = self;
        this.canServe = canServe;
        this.pins = pins;
        this.scheduler = scheduler;
    }

    public void start() {
        scheduler.every(RENEWAL_PAUSE, this::renew);
    }

    public boolean isHeld() {
        return held;
    }

    /** Ends the lease now, so that a PDF which is stopping is sent no more work. */
    public synchronized void withdraw() {
        withdrawn = true;
        try {
            pins.renewLease(self, Duration.ZERO).join();
        } catch (CompletionException e) {
            log.warn("The lease is left to lapse: {}", Futures.describe(e));
        }
    }

    private synchronized void renew() {
        if (withdrawn || !canServe.getAsBoolean()) {
            held = false;
            return;
        }
        Futures.detach(pins.renewLease(self, LENGTH).thenRun(() -> held = true), failure -> held = false);
    }
}
