package org.imstier.service.guard;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.DiameterIdentity;

/** A guard for each of several services of one kind, so that one that fails does not cut off the others. */
public final class Guards {
    private final Duration limit;
    private final Scheduler scheduler;
    private final Map<String, Guard> guards = new ConcurrentHashMap<>();

    public Guards(Duration limit, Scheduler scheduler) {
        this.limit = limit;
        this.scheduler = scheduler;
    }

    public Guard of(DiameterIdentity service) {
        return guards.computeIfAbsent(service.name(), name -> new Guard(name, limit, scheduler));
    }
}
