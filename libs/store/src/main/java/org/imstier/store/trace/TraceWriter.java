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
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Tickers;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;
import org.imstier.store.table.RecordFormat;

/** Stores each event once, under its UE's address if it has one. Its other names get a link to that address. */
final class TraceWriter {
    static final RecordFormat<TraceEvent> FORMAT = new RecordFormat<>(TraceEvent.class);

    private static final int LINKS_PER_NAME = 8;
    private static final int LINKS_REMEMBERED = 20_000;
    private static final Script APPEND = Script.load(TraceWriter.class, "append.lua");
    private static final Script LINK = Script.load(TraceWriter.class, "link.lua");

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
        Map<TraceName, List<String>> byHome = new LinkedHashMap<>();
        for (TraceEvent event : events) {
            List<TraceName> addresses =
                    event.names().stream().filter(TraceName::isAddress).toList();
            List<TraceName> homes = addresses.isEmpty() ? event.names() : addresses.subList(0, 1);
            String stored = FORMAT.encode(event);
            homes.forEach(home ->
                    byHome.computeIfAbsent(home, unused -> new ArrayList<>()).add(stored));
            addresses.forEach(address -> event.names().forEach(name -> link(new Link(name, address), event.time())));
        }
        byHome.forEach((home, stored) -> Futures.detach(append(home, stored), failure -> onLoss.accept(stored.size())));
    }

    private CompletableFuture<?> append(TraceName home, List<String> events) {
        Instant oldest = clock.instant().minus(limits.retention());
        Stream<?> head = Stream.of(limits.events(), limits.retention().toMillis(), oldest);
        Stream<?> latest = events.stream().skip(Math.max(0, events.size() - limits.events()));
        String[] arguments = Stream.concat(head, latest).map(Object::toString).toArray(String[]::new);
        return redis.runInOrder(APPEND, List.of(home.eventsKey()), arguments);
    }

    private void link(Link link, Instant time) {
        if (!link.name().equals(link.address()) && written.putIfAbsent(link, true) == null) {
            Futures.detach(
                    redis.runInOrder(
                            LINK,
                            List.of(link.name().linksKey()),
                            Integer.toString(LINKS_PER_NAME),
                            Long.toString(linkLife.toMillis()),
                            Long.toString(time.toEpochMilli()),
                            link.address().key()),
                    failure -> written.remove(link));
        }
    }
}
