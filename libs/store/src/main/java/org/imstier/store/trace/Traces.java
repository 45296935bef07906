package org.imstier.store.trace;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.monitor.Logs;
import org.imstier.store.redis.Redis;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes a node's events for its subscribers' traces. Every method returns at once, and an event that cannot be stored
 * is dropped: no call waits or fails for its trace.
 */
public final class Traces {
    private static final Logger log = LoggerFactory.getLogger(Traces.class);

    /** How long events are collected, so that those of one transaction share a write. */
    private static final Duration LINGER = Duration.ofMillis(50);

    private final String node;
    private final int rate;
    private final TraceWriter writer;
    private final Scheduler scheduler;
    private final Clock clock;
    private final AtomicLong dropped = new AtomicLong();

    private List<Waiting> waiting = new ArrayList<>();
    private long second;
    private int routineThisSecond;
    private int othersThisSecond;

    private record Waiting(Instant time, TraceEvent.Kind kind, Supplier<Step> step) {}

    public Traces(String node, Redis redis, TraceLimits limits, Scheduler scheduler, Clock clock) {
        this.node = node;
        this.rate = limits.rate();
        this.writer = new TraceWriter(redis, limits, clock);
        this.scheduler = scheduler;
        this.clock = clock;
    }

    /**
     * Whether routine events are being dropped, because this second has had its share. A caller that asks first need
     * not prepare them.
     *
     * @param events how many the caller leaves out if so. They are counted as dropped
     */
    public synchronized boolean dropsRoutine(int events) {
        turnSecond();
        boolean drops = routineThisSecond >= rate;
        if (drops) {
            dropped.addAndGet(events);
        }
        return drops;
    }

    /** @param step is evaluated later, on another thread, or not at all */
    public void routine(Supplier<Step> step) {
        if (!dropsRoutine(1)) {
            routine(clock.instant(), step);
        }
    }

    /** Adds an event with an earlier time, for a request whose subscriber is known only once it has been served. */
    public void routine(Instant time, Supplier<Step> step) {
        add(new Waiting(time, TraceEvent.Kind.ROUTINE, step));
    }

    /** Adds something that the node did of its own accord. Notes and refusals are also logged. */
    public void note(Step step) {
        add(new Waiting(clock.instant(), TraceEvent.Kind.NOTE, () -> step));
    }

    public void refusal(Supplier<Step> step) {
        add(new Waiting(clock.instant(), TraceEvent.Kind.REFUSAL, step));
    }

    /** The time on the clock that stamps the events. */
    public Instant now() {
        return clock.instant();
    }

    /** How many events were above the rate, or were not taken by Redis. */
    public long dropped() {
        return dropped.get();
    }

    /** Stores what is waiting. */
    public void flush() {
        List<TraceEvent> events = take().stream()
                .map(entry -> entry.step().get().at(node, entry.time(), entry.kind()))
                .toList();
        events.stream().filter(event -> event.kind() != TraceEvent.Kind.ROUTINE).forEach(Traces::log);
        writer.write(events, dropped::addAndGet);
    }

    private void turnSecond() {
        long now = TimeUnit.MILLISECONDS.toSeconds(clock.millis());
        if (now != second) {
            second = now;
            routineThisSecond = 0;
            othersThisSecond = 0;
        }
    }

    private synchronized void add(Waiting entry) {
        turnSecond();
        int count = entry.kind() == TraceEvent.Kind.ROUTINE ? ++routineThisSecond : ++othersThisSecond;
        if (count > rate) {
            dropped.incrementAndGet();
            return;
        }
        waiting.add(entry);
        if (waiting.size() == 1) {
            scheduler.after(LINGER, this::flush);
        }
    }

    private synchronized List<Waiting> take() {
        List<Waiting> taken = waiting;
        waiting = new ArrayList<>();
        return taken;
    }

    private static void log(TraceEvent event) {
        String subscriber = event.names().stream()
                .filter(name -> !name.isCall())
                .map(TraceName::toString)
                .collect(Collectors.joining(" "));
        Logs.about(subscriber.isEmpty() ? "unknown" : subscriber, log.atInfo())
                .log("{}: {}", event.summary(), event.reason());
    }
}
