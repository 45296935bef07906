package org.imstier.common.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BatchesTest {
    private final List<List<Integer>> seen = new ArrayList<>();
    private final Queue<CompletableFuture<Void>> outcomes = new ArrayDeque<>();
    private final Batches<String, Integer> batches = new Batches<>(Runnable::run, (key, items) -> {
        seen.add(items);
        CompletableFuture<Void> outcome = new CompletableFuture<>();
        outcomes.add(outcome);
        return outcome;
    });

    @Test
    void whatArrivesDuringABatchFormsTheNextAndSharesItsFate() {
        List<CompletableFuture<Void>> results =
                Stream.of(1, 2, 3).map(item -> batches.add("alice", item)).toList();

        outcomes.remove().complete(null);
        CompletableFuture<Void> later = batches.add("alice", 4);
        outcomes.remove().completeExceptionally(new IOException("lost"));
        outcomes.remove().complete(null);

        assertThat(seen).containsExactly(List.of(1), List.of(2, 3), List.of(4));
        assertThat(results).map(CompletableFuture::isCompletedExceptionally).containsExactly(false, true, true);
        assertThat(later).isCompleted();
    }

    @Test
    void aFullBatchRefusesMore() {
        List<CompletableFuture<Void>> results = IntStream.rangeClosed(0, 1001)
                .mapToObj(item -> batches.add("alice", item))
                .toList();

        assertThat(results.get(1000)).isNotDone();
        assertThatThrownBy(results.get(1001)::join).hasCauseInstanceOf(OverloadedException.class);
    }
}
