package org.imstier.service.monitor;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.service.health.RequirementsIndicator;
import org.imstier.store.redis.FormatChoice;
import org.imstier.store.redis.Redis;
import org.imstier.store.status.NodeRegistry;
import org.imstier.store.status.NodeReport;
import org.imstier.store.trace.Traces;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;

/** Stores the state of this process in Redis, where any master finds it. */
final class NodeReporter implements SmartLifecycle {
    private static final Logger log = LoggerFactory.getLogger(NodeReporter.class);
    private static final Duration LAST_REPORT_TIMEOUT = Duration.ofMillis(300);

    private final NodeName self;
    private final NodeRegistry registry;
    private final FormatChoice format;
    private final Monitors monitors;
    private final RequirementsIndicator requirements;
    private final WorkGate gate;
    private final Traces traces;
    private final Scheduler scheduler;
    private final Instant startedAt;
    private final CounterHistory calls = new CounterHistory();
    private final CounterHistory refusals = new CounterHistory();

    private long tracesDropped;
    private @Nullable Instant traceIncompleteAt;
    private volatile Scheduler.@Nullable Timer timer;

    NodeReporter(
            NodeName self,
            Redis redis,
            FormatChoice format,
            Monitors monitors,
            RequirementsIndicator requirements,
            WorkGate gate,
            Traces traces,
            Scheduler scheduler) {
        this.self = self;
        this.registry = new NodeRegistry(redis);
        this.format = format;
        this.monitors = monitors;
        this.requirements = requirements;
        this.gate = gate;
        this.traces = traces;
        this.scheduler = scheduler;
        this.startedAt = traces.now();
    }

    @Override
    public void start() {
        timer = scheduler.every(
                NodeReport.INTERVAL,
                () -> Futures.detach(
                        report(false), failure -> log.debug("No report was stored: {}", Futures.describe(failure))));
    }

    @Override
    public void stop() {
        Optional.ofNullable(timer).ifPresent(Scheduler.Timer::cancel);
        timer = null;
        traces.flush();
        report(true)
                .orTimeout(LAST_REPORT_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                .handle((stored, failure) -> true)
                .join();
    }

    @Override
    public boolean isRunning() {
        return timer != null;
    }

    private synchronized CompletableFuture<Void> report(boolean last) {
        if (traces.dropped() > tracesDropped) {
            tracesDropped = traces.dropped();
            traceIncompleteAt = traces.now();
        }
        List<String> unmet = last ? List.of() : requirements.unmet();
        return registry.reportAndFindEarlierReleases(new NodeReport(
                        self.name(),
                        self.service(),
                        self.version(),
                        startedAt,
                        last ? NodeReport.State.STOPPED : stateWith(unmet),
                        unmet,
                        last ? List.of() : monitors.peers(),
                        calls.after(monitors.calls()),
                        refusals.after(monitors.refusals()),
                        traceIncompleteAt))
                .thenAccept(format::update);
    }

    private NodeReport.State stateWith(List<String> unmet) {
        if (!unmet.isEmpty()) {
            return NodeReport.State.WAITING;
        }
        return gate.isShedding() ? NodeReport.State.OVERLOADED : NodeReport.State.READY;
    }
}
