package org.imstier.common.concurrent;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.imstier.common.data.Text;

/** The few operations that {@link CompletableFuture} lacks. */
public final class Futures {
    private Futures() {}

    public static CompletableFuture<Void> done() {
        return CompletableFuture.allOf();
    }

    /** The results of all, in their order; or the failure of one. */
    public static <T> CompletableFuture<List<T>> all(List<CompletableFuture<T>> futures) {
        return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> futures.stream().map(CompletableFuture::join).toList());
    }

    /** Takes one step after the other, and stops at the first that fails. */
    public static <T> CompletableFuture<Void> inSequence(Iterable<T> items, Function<T, CompletableFuture<?>> step) {
        CompletableFuture<Boolean> finished = new CompletableFuture<>();
        proceed(items.iterator(), step, finished);
        return finished.thenAccept(all -> {});
    }

    /** A loop, since steps that are done at once would overflow the stack of a recursion. */
    private static <T> void proceed(
            Iterator<T> items, Function<T, CompletableFuture<?>> step, CompletableFuture<Boolean> finished) {
        while (items.hasNext()) {
            T item = items.next();
            CompletableFuture<Void> taken = attempt(() -> step.apply(item).thenRun(() -> {}));
            if (!taken.isDone() || taken.isCompletedExceptionally()) {
                detach(taken.thenRun(() -> proceed(items, step, finished)), finished::completeExceptionally);
                return;
            }
        }
        finished.complete(true);
    }

    /** Runs {@code work}, and reports what it throws in the same way as what it fails with later. */
    public static <T> CompletableFuture<T> attempt(Supplier<? extends CompletionStage<T>> work) {
        try {
            return work.get().toCompletableFuture();
        } catch (RuntimeException e) {
            return failedFuture(e);
        }
    }

    /** Runs {@code undo} if {@code work} fails, then fails with the original cause whatever became of the undoing. */
    public static <T> CompletableFuture<T> undoingOnFailure(
            CompletableFuture<T> work, Function<Throwable, CompletableFuture<?>> undo) {
        return work.exceptionallyCompose(failure -> {
            Throwable cause = cause(failure);
            return attempt(() -> undo.apply(cause).thenCompose(undone -> done()))
                    .handle((undone, undoFailure) -> {
                        throw new CompletionException(cause);
                    });
        });
    }

    /** Runs {@code action} on the cause if {@code work} fails, before the failure is passed on. */
    public static <T> CompletableFuture<T> onFailure(CompletableFuture<T> work, Consumer<Throwable> action) {
        return work.whenComplete((result, failure) -> {
            if (failure != null) {
                action.accept(cause(failure));
            }
        });
    }

    /** Ends a chain that nobody waits for, so that its failure is still heard of. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public static void detach(CompletionStage<?> work, Consumer<Throwable> onFailure) {
        onFailure(work.toCompletableFuture(), onFailure);
    }

    /** The failure itself, out of the wrappers that futures put round it. */
    public static Throwable cause(Throwable failure) {
        Throwable inner = failure.getCause();
        boolean wrapper = failure instanceof CompletionException || failure instanceof ExecutionException;
        return wrapper && inner != null ? cause(inner) : failure;
    }

    /** A failure as one printable line. */
    public static String describe(Throwable failure) {
        Throwable cause = cause(failure);
        return Text.printable(
                requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName()));
    }
}
