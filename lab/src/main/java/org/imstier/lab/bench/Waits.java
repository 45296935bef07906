package org.imstier.lab.bench;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.imstier.lab.support.LabException;

/** For a peer that gives no sign when it has started. */
final class Waits {
    private static final Duration PAUSE = Duration.ofMillis(100);
    private static final int LOOKS = 300;

    private Waits() {}

    static void until(String what, BooleanSupplier condition) {
        for (int look = 0; !condition.getAsBoolean(); look++) {
            if (look == LOOKS) {
                throw new LabException(
                        what + " has not come in " + PAUSE.multipliedBy(LOOKS).toSeconds() + " s");
            }
            Uninterruptibles.sleepUninterruptibly(PAUSE);
        }
    }
}
