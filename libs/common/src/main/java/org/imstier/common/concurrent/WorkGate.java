package org.imstier.common.concurrent;

import com.google.common.base.Ticker;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Admits a process's work, and turns new work away while the process is overloaded or draining.
 *
 * <p>It is overloaded while more is in flight than it has lately finished in {@link #TARGET_DELAY}, which by Little's
 * law is when work takes longer than that. A burst may be so for {@link #BURST}, since it will pass by itself.
 */
public final class WorkGate {
    private static final Duration TARGET_DELAY = Duration.ofMillis(250);
    private static final Duration BURST = Duration.ofSeconds(1);
    private static final Duration WINDOW = Duration.ofMillis(500);

    /** Not even a burst gets past this. */
    private static final int MOST_IN_FLIGHT = 5_000;

    private final int floor;
    private final Ticker ticker;
    private final CompletableFuture<Boolean> drained = new CompletableFuture<>();
    private int inFlight;
    private int finished;
    private long windowStart;
    private long affordable;
    private State state = State.NORMAL;

    /** When the burst began, or when work was last found to be too much. */
    private long since;

    private enum State {
        NORMAL,
        BURST,
        SHEDDING,
        DRAINING
    }

    /** What is refused first. */
    public enum Priority {
        /** Work that starts something, such as a call. */
        NEW,
        /** Work that another node has admitted, and that would be wasted if refused here. It has twice the room. */
        FOLLOWING,
        /** Work that ends a call or belongs to one. It is counted, and never refused. */
        ESSENTIAL
    }

    /** @param floor how much may always be in flight, since much of it only waits for others */
    public WorkGate(int floor, Ticker ticker) {
        this.floor = floor;
        this.ticker = ticker;
        this.windowStart = ticker.read();
    }

    /** @return the work's result, or at once an {@link OverloadedException} */
    public <T> CompletableFuture<T> admit(Priority priority, Supplier<? extends CompletionStage<T>> work) {
        return Futures.attempt(() -> {
            enter(priority);
            return Futures.attempt(work).whenComplete((result, failure) -> leave());
        });
    }

    /** @throws OverloadedException unless the caller is to call {@link #leave} */
    public synchronized void enter(Priority priority) {
        long limit = Math.max(floor, affordable());
        if (priority != Priority.ESSENTIAL) {
            state = next(inFlight >= limit);
            if (state == State.DRAINING && priority == Priority.NEW) {
                throw new OverloadedException("this node is stopping");
            }
            long room = priority == Priority.NEW ? limit : 2 * limit;
            if (inFlight >= MOST_IN_FLIGHT || (state == State.SHEDDING && inFlight >= room)) {
                throw new OverloadedException("this node is overloaded");
            }
        }
        inFlight++;
    }

    public synchronized void leave() {
        inFlight--;
        finished++;
        if (state == State.DRAINING && inFlight == 0) {
            drained.complete(true);
        }
    }

    public synchronized int inFlight() {
        return inFlight;
    }

    /** Whether it has refused work for overload just now. */
    public synchronized boolean isShedding() {
        return state == State.SHEDDING && ticker.read() - since < BURST.toNanos();
    }

    /** Takes no new work from now on. It returns when none is left, or the time is up. */
    public void drain(Duration atMost) {
        synchronized (this) {
            state = State.DRAINING;
            if (inFlight == 0) {
                return;
            }
        }
        drained.completeOnTimeout(false, atMost.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    private State next(boolean tooMuch) {
        long now = ticker.read();
        boolean hasLasted = now - since >= BURST.toNanos();
        State next = switch (state) {
            case NORMAL -> tooMuch ? State.BURST : State.NORMAL;
            case BURST -> !tooMuch ? State.NORMAL : hasLasted ? State.SHEDDING : State.BURST;
            case SHEDDING -> !tooMuch && hasLasted ? State.NORMAL : State.SHEDDING;
            case DRAINING -> State.DRAINING;
        };
        if (tooMuch && (state == State.NORMAL || next == State.SHEDDING)) {
            since = now;
        }
        return next;
    }

    private long affordable() {
        long elapsed = ticker.read() - windowStart;
        if (elapsed >= WINDOW.toNanos()) {
            affordable = finished * TARGET_DELAY.toNanos() / elapsed;
            finished = 0;
            windowStart += elapsed;
        }
        return affordable;
    }
}
