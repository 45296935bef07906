package org.imstier.lab.load;

import com.google.common.base.Ticker;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.imstier.common.concurrent.Futures;
import org.imstier.lab.support.LabException;
import org.jspecify.annotations.Nullable;

/** Offers work at a rate, or as fast as it is taken, and times it. */
public final class Load {
    private static final int IN_FLIGHT = 32;
    private static final Duration LAST_ANSWERS = Duration.ofSeconds(40);
    private static final double NANOS_PER_SECOND = 1e9;
    private static final double NANOS_PER_MS = 1e6;

    private final Job job;
    private final Ticker ticker = Ticker.systemTicker();
    private final long began = ticker.read();
    private final Semaphore ended = new Semaphore(0);
    private final LongStream.Builder latencies = LongStream.builder();
    private final Map<String, Integer> failures = new TreeMap<>();
    private int completed;

    /** One unit of work. */
    public interface Job {
        /** @param answered takes the time since the job was due, or since it was last run */
        CompletableFuture<?> start(int number, Runnable answered);
    }

    /** @param failures how often each has occurred */
    public record Result(
            int offered, int completed, double seconds, double p50Ms, double p99Ms, Map<String, Integer> failures) {
        public int failed() {
            return offered - completed;
        }

        public double perSecond() {
            return completed / seconds;
        }

        @CanIgnoreReturnValue
        public Result required() {
            if (failed() > 0) {
                throw new LabException(failed() + " of " + offered + " have failed: " + failures);
            }
            return this;
        }
    }

    private Load(Job job) {
        this.job = job;
    }

    /** An open loop: a job is timed from when it was due, so a stall counts against all that it has held up. */
    public static Result at(int perSecond, Duration time, Job job) {
        Load load = new Load(job);
        int count = Math.toIntExact(perSecond * time.toSeconds());
        for (int number = 0; number < count; number++) {
            long due = load.began + (long) (number * NANOS_PER_SECOND / perSecond);
            for (long early; (early = due - load.ticker.read()) > 0; ) {
                // Waking for each job would take more CPU than the jobs.
                LockSupport.parkNanos(Math.max(early, (long) NANOS_PER_MS));
            }
            load.start(number, due, () -> {});
        }
        return load.await(count);
    }

    /** A closed loop, which overloads nothing. */
    public static Result saturating(Duration time, Job job) {
        return closedLoop(Integer.MAX_VALUE, time, job);
    }

    /** Does work that must all succeed, such as the setting up of a benchmark. */
    @CanIgnoreReturnValue
    public static Result times(int count, IntFunction<CompletableFuture<?>> job) {
        return closedLoop(count, Duration.ofDays(1), (number, answered) -> job.apply(number))
                .required();
    }

    private static Result closedLoop(int count, Duration time, Job job) {
        Load load = new Load(job);
        Semaphore room = new Semaphore(IN_FLIGHT);
        int number = 0;
        while (number < count && load.ticker.read() - load.began < time.toNanos()) {
            room.acquireUninterruptibly();
            load.start(number++, load.ticker.read(), room::release);
        }
        return load.await(number);
    }

    private void start(int number, long due, Runnable afterwards) {
        AtomicLong since = new AtomicLong(due);
        Runnable answered = () -> {
            long now = ticker.read();
            note(now - since.getAndSet(now));
        };
        Futures.detach(
                Futures.attempt(() -> job.start(number, answered).thenRun(() -> {}))
                        .handle((done, failure) -> end(failure))
                        .thenRun(afterwards),
                failure -> {});
    }

    private synchronized void note(long latency) {
        latencies.add(latency);
    }

    private synchronized boolean end(@Nullable Throwable failure) {
        if (failure == null) {
            completed++;
        } else {
            failures.merge(Futures.describe(failure).replaceAll("[0-9a-f.;]{7,}", "N"), 1, Integer::sum);
        }
        ended.release();
        return failure == null;
    }

    private Result await(int offered) {
        boolean all = Uninterruptibles.tryAcquireUninterruptibly(ended, offered, LAST_ANSWERS);
        synchronized (this) {
            if (!all) {
                failures.put("no end", offered - ended.availablePermits());
            }
            long[] sorted = latencies.build().sorted().toArray();
            return new Result(
                    offered,
                    completed,
                    (ticker.read() - began) / NANOS_PER_SECOND,
                    quantile(sorted, 0.5),
                    quantile(sorted, 0.99),
                    Map.copyOf(failures));
        }
    }

    private static double quantile(long[] sorted, double share) {
        return sorted.length == 0 ? 0 : sorted[(int) Math.ceil(share * sorted.length) - 1] / NANOS_PER_MS;
    }
}
