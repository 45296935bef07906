package org.imstier.pdf.application;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.store.pin.SubscriberId;

/**
 * Holds back the writes that only note a peer's answer, while the PDF is busy. Each then goes with its subscriber's
 * next event, or in one script call with many others. If the PDF dies first, its successor finds the request unanswered
 * and sends it again, as it does with one that was still out.
 */
final class WriteBehind {
    static final Duration DELAY = Duration.ofMillis(250);

    /** So many answers within one {@link #DELAY} are written at once. */
    static final int QUIET_ANSWERS = 25;

    /** The writes that fall due within this time go together. More at once would hold up the requests behind them. */
    private static final Duration STEP = Duration.ofMillis(20);

    private final Scheduler scheduler;
    private final Clock clock;
    private final Consumer<SubscriberId> onDue;

    /** The oldest first. */
    private final Map<SubscriberId, PendingWrite> held = new LinkedHashMap<>();

    private Instant countingUntil = Instant.MIN;
    private int answers;
    private boolean isBusy;
    private boolean isTimerSet;
    private boolean isClosed;

    /** @param onDue is to {@link #take} the subscriber's write, and make it */
    WriteBehind(Scheduler scheduler, Clock clock, Consumer<SubscriberId> onDue) {
        this.scheduler = scheduler;
        this.clock = clock;
        this.onDue = onDue;
    }

    /** @return false if the write is to be made now */
    synchronized boolean hold(SubscriberId id, PendingWrite write) {
        Instant now = write.decidedAt();
        Instant due = now.plus(DELAY);
        if (isClosed || !write.canWaitUntil(due.plus(STEP))) {
            return false;
        }
        if (now.isAfter(countingUntil) || due.isBefore(countingUntil)) {
            boolean wasBusy = answers > QUIET_ANSWERS && now.isBefore(countingUntil.plus(DELAY));
            answers = 0;
            isBusy = wasBusy;
            countingUntil = due;
        }
        isBusy |= ++answers > QUIET_ANSWERS;
        if (isBusy) {
            held.put(id, write);
            setTimer();
        }
        return isBusy;
    }

    synchronized Optional<PendingWrite> take(SubscriberId id) {
        return Optional.ofNullable(held.remove(id));
    }

    synchronized boolean has(SubscriberId id) {
        return held.containsKey(id);
    }

    /** Holds no more, and returns the subscribers whose writes it has. */
    synchronized List<SubscriberId> close() {
        isClosed = true;
        return List.copyOf(held.keySet());
    }

    private void setTimer() {
        if (!isTimerSet && !held.isEmpty()) {
            isTimerSet = true;
            scheduler.after(STEP, () -> due().forEach(onDue));
        }
    }

    private synchronized List<SubscriberId> due() {
        Instant now = clock.instant();
        isTimerSet = false;
        setTimer();
        // One that seems to come from the future was held before the clock was set back.
        return held.entrySet().stream()
                .takeWhile(entry -> !entry.getValue().decidedAt().plus(DELAY).isAfter(now)
                        || entry.getValue().decidedAt().isAfter(now))
                .map(Map.Entry::getKey)
                .toList();
    }
}
