package org.imstier.sip.transaction;

import io.netty.util.concurrent.EventExecutor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is left of transactions that have been answered, for the 64*T1 in which repeats may come. There are hundreds for
 * each one that is open, so those of one T1 share a timer, and stay up to that much longer.
 */
final class CompletedTransactions<V> {
    private final EventExecutor loop;
    private final SipTimers timers;
    private final Map<String, V> entries = new HashMap<>();
    private List<String> newest = new ArrayList<>();

    CompletedTransactions(EventExecutor loop, SipTimers timers) {
        this.loop = loop;
        this.timers = timers;
    }

    void put(String key, V value) {
        if (newest.isEmpty()) {
            after(timers.t1(), this::closeNewest);
        }
        newest.add(key);
        entries.put(key, value);
    }

    @Nullable
    V get(String key) {
        return entries.get(key);
    }

    int size() {
        return entries.size();
    }

    private void closeNewest() {
        List<String> closed = newest;
        newest = new ArrayList<>();
        after(timers.timeout(), () -> closed.forEach(entries::remove));
    }

    private void after(Duration delay, Runnable task) {
        new Alarm(loop).set(delay, task);
    }
}
