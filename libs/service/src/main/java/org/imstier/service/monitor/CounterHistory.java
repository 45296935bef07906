package org.imstier.service.monitor;

import com.google.common.collect.EvictingQueue;
import java.util.List;
import java.util.Queue;

/** How much a total has grown in each of the last intervals. */
final class CounterHistory {
    private static final int LENGTH = 90;

    private final Queue<Long> steps = EvictingQueue.create(LENGTH);
    private long last;

    /** @return the growth in each interval, the latest last */
    List<Long> after(long total) {
        steps.add(total - last);
        last = total;
        return List.copyOf(steps);
    }
}
