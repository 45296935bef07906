package org.imstier.lab.support;

import com.google.common.base.Stopwatch;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.UnavailableException;

/** Repeats a step until it succeeds, for as long as a start, or a fault and the recovery from it, may take. */
public final class Polling {
    private static final Duration LIMIT = Duration.ofSeconds(60);
    private static final Duration PAUSE = Duration.ofMillis(300);

    private Polling() {}

    /** A step that is empty, or has had no answer, is tried again. */
    @CanIgnoreReturnValue
    public static <T> T until(String what, Supplier<Optional<T>> step) {
        Stopwatch waiting = Stopwatch.createStarted();
        String last = "";
        while (waiting.elapsed().compareTo(LIMIT) < 0) {
            try {
                Optional<T> result = step.get();
                if (result.isPresent()) {
                    return result.get();
                }
            } catch (LabException | UncheckedIOException | UnavailableException e) {
                last = ": " + Futures.describe(e);
            }
            Uninterruptibles.sleepUninterruptibly(PAUSE);
        }
        throw new LabException(what + " has not happened in " + LIMIT.toSeconds() + " s" + last);
    }

    public static void untilTrue(String what, BooleanSupplier condition) {
        until(what, () -> Optional.of(condition.getAsBoolean()).filter(Boolean::booleanValue));
    }
}
