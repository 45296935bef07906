package org.imstier.store.trace;

import com.google.common.cache.CacheBuilder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentMap;
import java.util.function.IntConsumer;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Tickers;
import org.imstier.common.data.Octets;
import org.imstier.store.redis.Operation;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;
import org.imstier.store.table.RecordFormat;

/** Stores each event once, under its UE's address if it has one. Its other names get a link to that address. */
final class TraceWriter {
    static final RecordFormat<TraceEvent> FORMAT = new RecordFormat<>(TraceEvent.class);

    private static final int LINKS_PER_NAME = 8;
    private static final int LINKS_REMEMBERED = 20_000;
    private static final Script TRACE =
            Script.module(TraceWriter.class, List.of(), "append", "events", "link", "links");

    private final Redis redis;
    private final TraceLimits limits;
    private final Clock clock;
    private final Duration linkLife;
    private final ConcurrentMap<Link, Boolean> written;

    private record Link(TraceName name, TraceName address) {}

    TraceWriter(Redis redis, TraceLimits limits, Clock clock) {
        this.redis = redis;
        this.limits = limits;
        this.clock = clock;
        Duration renewal = limits.retention().dividedBy(4);
        this.linkLife = limits.retention().plus(renewal);
        this.written = CacheBuilder.newBuilder()
                .maximumSize(LINKS_REMEMBERED)
                .expireAfterWrite(renewal)
                .ticker(Tickers.of(clock))
                .<Link, Boolean>build()
                .asMap();
    }

    /** @param onLoss hears how many events Redis has not taken */
    void write(List<TraceEvent> events, IntConsumer onLoss) {
        Map<TraceName, List<Octets>> byHome = new LinkedHashMap<>();
        for (TraceEvent event : events) {
            List<TraceName> addresses =
                    event.names().stream().filter(TraceName::isAddress).toList();
            List<TraceName> homes = addresses.isEmpty() ? event.names() : addresses.subList(0, 1);
            Octets stored = FORMAT.encode(event, redis.format());
            homes.forEach(home ->
                    byHome.computeIfAbsent(home, unused -> new ArrayList<>()).add(stored));
            addresses.forEach(address -> event.names().forEach(name -> link(new Link(name, address), event.time())));
        }
        byHome.forEach((home, stored) -> Futures.detach(append(home, stored), failure -> onLoss.accept(stored.size())));
    }

    static Operation operation(String key, String function, Object... arguments) {
        return new Operation(TRACE, List.of(key), function, List.of(arguments));
    }

    private CompletableFuture<?> append(TraceName home, List<Octets> events) {
        Instant oldest = clock.instant().minus(limits.retention());
        List<Octets> latest = events.subList(Math.max(0, events.size() - limits.events()), events.size());
        return redis.perform(operation(
                home.eventsKey(),
                "append",
                latest,
                limits.events(),
                limits.retention().toMillis(),
                oldest.toString(),
                oldest.getEpochSecond()));
    }

    private void link(Link link, Instant time) {
        if (!link.name().equals(link.address()) && written.putIfAbsent(link, true) == null) {
            Futures.detach(
                    redis.perform(operation(
                            link.name().linksKey(),
                            "link",
                            LINKS_PER_NAME,
                            linkLife.toMillis(),
                            time.toEpochMilli(),
                            link.address().key())),
                    failure -> written.remove(link));
        }
    }
}
