package org.imstier.service;

import com.google.common.base.Stopwatch;
import com.google.common.base.Ticker;
import java.time.Duration;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;

/** Has the JVM load and compile what the first calls will need. It runs before the service listens for them. */
record WarmUp(List<Rehearsal> rehearsals, Duration limit, Ticker ticker) implements SmartInitializingSingleton {
    private static final Logger log = LoggerFactory.getLogger(WarmUp.class);

    /** HotSpot compiles a method after about 200 calls. */
    static final int ROUNDS = 300;

    @Override
    public void afterSingletonsInstantiated() {
        Stopwatch spent = Stopwatch.createStarted(ticker);
        try {
            for (int round = 0; round < ROUNDS && spent.elapsed().compareTo(limit) < 0; round++) {
                rehearsals.forEach(Rehearsal::run);
            }
        } catch (RuntimeException e) {
            log.warn("The warm-up has failed, so the first calls will be slower", e);
        }
    }
}
