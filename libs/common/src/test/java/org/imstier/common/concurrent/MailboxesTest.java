package org.imstier.common.concurrent;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MailboxesTest {
    private final Mailboxes<String> mailboxes = new Mailboxes<>(Runnable::run);

    @Test
    void aTaskWaitsForTheFutureOfItsOwnKeyOnly() {
        CompletableFuture<Integer> slow = new CompletableFuture<>();
        CompletableFuture<Integer> first = mailboxes.submit("alice", () -> slow);
        CompletableFuture<Integer> second = mailboxes.submit("alice", () -> completedFuture(2));

        assertThat(mailboxes.submit("bob", () -> completedFuture(3))).isCompletedWithValue(3);
        assertThat(second).isNotDone();

        slow.complete(1);
        assertThat(first).isCompletedWithValue(1);
        assertThat(second).isCompletedWithValue(2);
    }

    @Test
    void aTaskThatThrowsFailsAloneAndFreesItsKey() {
        CompletableFuture<Integer> failed = mailboxes.submit("alice", () -> {
            throw new IllegalStateException("broken");
        });

        assertThatThrownBy(failed::join).hasCauseInstanceOf(IllegalStateException.class);
        assertThat(mailboxes.submit("alice", () -> completedFuture(2))).isCompletedWithValue(2);
    }

    @Test
    void aFullMailboxRefusesWorkAndLeavesOthersAlone() {
        List<CompletableFuture<Object>> results = Stream.generate(
                        () -> mailboxes.submit("alice", CompletableFuture<Object>::new))
                .limit(257)
                .toList();

        assertThat(results.get(255)).isNotDone();
        assertThatThrownBy(results.get(256)::join).hasCauseInstanceOf(OverloadedException.class);
        assertThat(mailboxes.submit("bob", () -> completedFuture(1))).isCompletedWithValue(1);
    }

    @Test
    void undoingKeepsTheOriginalFailureEvenIfItFailsToo() {
        List<Throwable> undone = new ArrayList<>();
        RuntimeException original = new IllegalStateException("original");

        CompletableFuture<Object> result = Futures.undoingOnFailure(failedFuture(original), failure -> {
            undone.add(failure);
            return failedFuture(new IllegalArgumentException("undo"));
        });

        assertThatThrownBy(result::join).hasCause(original);
        assertThat(undone).containsExactly(original);
    }
}
