package org.imstier.service.monitor;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.time.Clock;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.imstier.policy.sdp.Exchange;

/** Counts and times one protocol's requests. */
final class ProtocolMonitor extends PeerTable {
    private static final Duration[] BUCKETS = IntStream.of(1, 2, 5, 10, 20, 50, 100, 250, 500, 1_000, 2_500, 10_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    /** Bounds the result labels, since a peer chooses the results of our requests. */
    private static final int MAX_RESULTS = 50;

    private final MeterRegistry registry;

    private final LongAdder refusals = new LongAdder();
    private final Map<Way, Map<String, Request>> requests =
            Map.of(Way.IN, new ConcurrentHashMap<>(), Way.OUT, new ConcurrentHashMap<>());

    ProtocolMonitor(String protocol, MeterRegistry registry, Clock clock) {
        super(protocol, clock);
        this.registry = registry;
    }

    @Override
    public Exchange begin(Way way, String name) {
        Request request = requireNonNull(requests.get(way)).computeIfAbsent(name, unused -> new Request(way, name));
        long began = registry.config().clock().monotonicTime();
        return (result, refused) -> {
            request.timer.record(registry.config().clock().monotonicTime() - began, TimeUnit.NANOSECONDS);
            request.counter(result, refused).increment();
            if (refused && way == Way.IN) {
                refusals.increment();
            }
        };
    }

    long refusals() {
        return refusals.sum();
    }

    /** The meters of one kind of request, which are looked up once. */
    private final class Request {
        private final Tags tags;
        private final Timer timer;
        private final Map<Boolean, Map<String, Counter>> results =
                Map.of(true, new ConcurrentHashMap<>(), false, new ConcurrentHashMap<>());

        Request(Way way, String name) {
            tags = Tags.of("protocol", protocol, "direction", way.name().toLowerCase(Locale.ROOT), "request", name);
            timer = Timer.builder("tier.request.duration")
                    .description("From a request to its final answer")
                    .tags(tags)
                    .serviceLevelObjectives(BUCKETS)
                    .register(registry);
        }

        Counter counter(String result, boolean refused) {
            Map<String, Counter> known = requireNonNull(results.get(refused));
            return known.computeIfAbsent(
                    known.size() < MAX_RESULTS || known.containsKey(result) ? result : "other",
                    label -> Counter.builder("tier.requests")
                            .description("Requests that have ended, by their result code")
                            .tags(tags)
                            .tags("result", label, "refused", Boolean.toString(refused))
                            .register(registry));
        }
    }
}
