package org.imstier.common.concurrent;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.github.resilience4j.retry.Retry;
import io.github.resilience4j.retry.RetryConfig;
import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Runs tasks and timers. Any that come after its threads have stopped are dropped. */
public final class Scheduler implements Executor, AutoCloseable {
    private final ScheduledExecutorService pool;

    /** A scheduler with threads of its own, on which a task may block. */
    public Scheduler(String name, int threads) {
        ScheduledThreadPoolExecutor own = new ScheduledThreadPoolExecutor(
                threads,
                new ThreadFactoryBuilder()
                        .setNameFormat(name + "-%d")
                        .setDaemon(true)
                        .build());
        own.setRemoveOnCancelPolicy(true);
        pool = own;
    }

    /** A scheduler on an event loop, where no task may block. Closing it stops the loop. */
    public Scheduler(EventLoop loop) {
        pool = loop;
    }

    /** A timer that has been started. */
    public interface Timer {
        void cancel();
    }

    @Override
    public void execute(Runnable task) {
        try {
            pool.execute(reporting(task));
        } catch (RejectedExecutionException stopped) {
            /* Nobody waits for it any more. */
        }
    }

    @CanIgnoreReturnValue
    public Timer after(Duration delay, Runnable task) {
        return timer(() -> pool.schedule(reporting(task), delay.toNanos(), TimeUnit.NANOSECONDS));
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
        return timer(() -> pool.scheduleWithFixedDelay(reporting(task), 0, pause.toNanos(), TimeUnit.NANOSECONDS));
    }

    /**
     * Runs {@code work} at most {@code attempts} times, with a pause after each failure that {@code isTransient}
     * accepts.
     *
     * @return the outcome of the last attempt
     */
    public <T> CompletableFuture<T> retrying(
            int attempts, Duration pause, Predicate<Throwable> isTransient, Supplier<CompletableFuture<T>> work) {
        RetryConfig policy = RetryConfig.custom()
                .maxAttempts(attempts)
                .waitDuration(pause)
                .retryOnException(failure -> isTransient.test(Futures.cause(failure)))
                .build();
        return Retry.of("retry", policy)
                .executeCompletionStage(pool, () -> Futures.attempt(work))
                .toCompletableFuture();
    }

    /** For libraries that set their own timers. */
    public ScheduledExecutorService asExecutorService() {
        return pool;
    }

    @Override
    public void close() {
        if (pool instanceof EventLoop loop) {
            EventLoops.stop(loop);
        } else {
            pool.shutdownNow();
        }
    }

    /** Wraps a task so that its exception is logged, and not kept in a future that nobody reads. */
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

    private static Timer timer(Supplier<Future<?>> start) {
        try {
            Future<?> timer = start.get();
            return () -> timer.cancel(false);
        } catch (RejectedExecutionException stopped) {
            return () -> {};
        }
    }
}
