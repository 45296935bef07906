package org.imstier.common.concurrent;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** A process's worker threads and timers. Tasks given to it after {@link #close} are dropped. */
public final class Scheduler implements Executor, AutoCloseable {
    private final ScheduledThreadPoolExecutor pool;

    public Scheduler(String name, int threads) {
        pool = new ScheduledThreadPoolExecutor(
                threads,
                new ThreadFactoryBuilder()
                        .setNameFormat(name + "-%d")
                        .setDaemon(true)
                        .build(),
                new ThreadPoolExecutor.DiscardPolicy());
        pool.setRemoveOnCancelPolicy(true);
    }

    /** A timer that has been started. */
    public interface Timer {
        void cancel();
    }

    @Override
    public void execute(Runnable task) {
        pool.execute(reporting(task));
    }

    @CanIgnoreReturnValue
    public Timer after(Duration delay, Runnable task) {
        Future<?> timer = pool.schedule(reporting(task), delay.toNanos(), TimeUnit.NANOSECONDS);
        return () -> timer.cancel(false);
    }

    /** Completes after the delay. */
    public CompletableFuture<Void> pause(Duration delay) {
        CompletableFuture<Boolean> over = new CompletableFuture<>();
        after(delay, () -> over.complete(true));
        return over.thenAccept(done -> {});
    }

    /** Runs {@code task} now and then after each {@code pause}, also when a run throws. */
    @CanIgnoreReturnValue
    public Timer every(Duration pause, Runnable task) {
        Future<?> timer = pool.scheduleWithFixedDelay(reporting(task), 0, pause.toNanos(), TimeUnit.NANOSECONDS);
        return () -> timer.cancel(false);
    }

    /** How long the oldest task that is due has waited for a thread. */
    public Duration lag() {
        return pool.getQueue().peek() instanceof java.util.concurrent.Delayed next
                ? Duration.ofNanos(Math.max(0, -next.getDelay(TimeUnit.NANOSECONDS)))
                : Duration.ZERO;
    }

    /** For libraries that set their own timers. */
    public ScheduledExecutorService asExecutorService() {
        return pool;
    }

    @Override
    public void close() {
        pool.shutdownNow();
    }

    /** An executor would keep the exception of a timed task in a future that nobody reads. */
    public static Runnable reporting(Runnable task) {
        return () -> {
            try {
                task.run();
            } catch (RuntimeException e) {
                Thread thread = Thread.currentThread();
                thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
            }
        };
    }
}
