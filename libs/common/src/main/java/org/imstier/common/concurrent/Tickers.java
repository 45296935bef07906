package org.imstier.common.concurrent;

import com.google.common.base.Ticker;
import java.time.Clock;
import java.util.concurrent.TimeUnit;

/** Lets a cache expire by the injected clock. */
public final class Tickers {
    private Tickers() {}

    public static Ticker of(Clock clock) {
        return new Ticker() {
            @Override
            public long read() {
                return TimeUnit.MILLISECONDS.toNanos(clock.millis());
            }
        };
    }
}
