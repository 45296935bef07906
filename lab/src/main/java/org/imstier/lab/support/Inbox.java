package org.imstier.lab.support;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;

/** Messages that have arrived and have not been asked for yet. */
public final class Inbox<T> {
    private static final Duration TIMEOUT = Duration.ofSeconds(15);

    private final String owner;
    private final Function<T, String> summary;
    private final List<T> messages = new ArrayList<>();

    public Inbox(String owner, Function<T, String> summary) {
        this.owner = owner;
        this.summary = summary;
    }

    public synchronized void add(T message) {
        messages.add(message);
        notifyAll();
    }

    /** Takes the oldest message that matches, or fails and says what came instead. */
    public synchronized T take(String description, Predicate<T> wanted) {
        return poll(wanted, TIMEOUT)
                .orElseThrow(() -> new LabException(owner + " waited in vain for " + description + ", and got "
                        + messages.stream().map(summary).toList()));
    }

    /** Takes the oldest message that matches, if one comes in time. */
    public synchronized Optional<T> poll(Predicate<T> wanted, Duration timeout) {
        long deadline = System.nanoTime() + timeout.toNanos();
        while (true) {
            Optional<T> found = messages.stream().filter(wanted).findFirst();
            long left = deadline - System.nanoTime();
            if (found.isPresent() || left <= 0) {
                found.ifPresent(messages::remove);
                return found;
            }
            try {
                TimeUnit.NANOSECONDS.timedWait(this, left);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new LabException("interrupted", e);
            }
        }
    }
}
