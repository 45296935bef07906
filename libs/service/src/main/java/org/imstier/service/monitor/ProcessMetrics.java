package org.imstier.service.monitor;

import com.google.common.base.Stopwatch;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.service.health.RequirementsIndicator;
import org.imstier.store.trace.Traces;

/** The gauges that every service has. */
final class ProcessMetrics implements Sampler {
    private final Monitors monitors;
    private final MultiGauge peers;
    private final Scheduler scheduler;

    private volatile long lagNanos;

    ProcessMetrics(
            MeterRegistry registry,
            Monitors monitors,
            RequirementsIndicator requirements,
            WorkGate gate,
            Traces traces,
            Scheduler scheduler) {
        this.monitors = monitors;
        this.peers = MultiGauge.builder("tier.peer.up")
                .description("1 while a Diameter or GTP peer is there")
                .register(registry);
        Gauge.builder("tier.ready", () -> requirements.unmet().isEmpty() ? 1 : 0)
                .description("1 while it has all that it needs")
                .register(registry);
        Gauge.builder("tier.overloaded", () -> gate.isShedding() ? 1 : 0)
                .description("1 while it refuses new work")
                .register(registry);
        Gauge.builder("tier.requests.in.flight", gate::inFlight)
                .description("Requests that are queued or being served")
                .register(registry);
        Gauge.builder("tier.loop.lag", () -> lagNanos / 1e9)
                .baseUnit("seconds")
                .description("How long a task waited for the event loop at the last scrape")
                .register(registry);
        this.scheduler = scheduler;

        FunctionCounter.builder("tier.trace.dropped", traces, Traces::dropped)
                .description("Events that were left out of the traces")
                .register(registry);
        List.of(new JvmMemoryMetrics(), new ProcessorMetrics(), new UptimeMetrics())
                .forEach(binder -> binder.bindTo(registry));
    }

    @Override
    public CompletableFuture<Void> sample() {
        peers.register(
                monitors.peers().stream()
                        .map(peer -> MultiGauge.Row.of(
                                Tags.of("protocol", peer.protocol(), "peer", peer.name()), peer.up() ? 1 : 0))
                        .toList(),
                true);
        Stopwatch queued = Stopwatch.createStarted();
        return CompletableFuture.runAsync(() -> lagNanos = queued.elapsed().toNanos(), scheduler);
    }
}
