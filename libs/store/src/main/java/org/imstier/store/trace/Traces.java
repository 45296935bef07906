package org.imstier.store.trace;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.store.pin.AliasKeys;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;
import org.imstier.store.table.RecordFormat;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The latest events under each name of a subscriber. They outlive its calls and its pin. */
public final class Traces {
    private static final Logger log = LoggerFactory.getLogger(Traces.class);
    private static final int MAX_EVENTS = 100;
    private static final Duration RETENTION = Duration.ofHours(1);
    /** Anyone can have a request refused, from any address, so this is what bounds the memory that traces take. */
    private static final int MAX_EVENTS_PER_SECOND = 200;

    private static final Script APPEND = Script.load(Traces.class, "append.lua");
    private static final RecordFormat<TraceEvent> FORMAT = new RecordFormat<>(TraceEvent.class);

    private final Redis redis;
    private final Clock clock;
    private long second;
    private int appendedThisSecond;

    public Traces(Redis redis, Clock clock) {
        this.redis = redis;
        this.clock = clock;
    }

    /** Returns at once. An event that cannot be stored is dropped, since no call should wait or fail for its trace. */
    public void append(
            List<? extends SubscriberAlias> aliases, TraceEvent.Protocol protocol, String summary, String reason) {
        Instant now = clock.instant();
        if (!admit(now)) {
            return;
        }
        String event = FORMAT.encode(new TraceEvent(now, protocol, summary, reason));
        aliases.stream()
                .distinct()
                .forEach(alias -> Futures.detach(
                        redis.runInOrder(
                                APPEND,
                                List.of(key(alias)),
                                event,
                                Integer.toString(MAX_EVENTS),
                                Long.toString(RETENTION.toMillis())),
                        failure -> log.debug("A trace event was dropped: {}", Futures.describe(failure))));
    }

    /** The events under any of these names, oldest first. */
    public CompletableFuture<List<TraceEvent>> read(List<SubscriberAlias> aliases) {
        return Futures.all(aliases.stream()
                        .map(alias -> redis.call(commands -> commands.lrange(key(alias), 0, -1)))
                        .toList())
                .thenApply(lists -> lists.stream()
                        .flatMap(List::stream)
                        .distinct()
                        .map(FORMAT::decode)
                        .sorted(Comparator.comparing(TraceEvent::time))
                        .toList());
    }

    private synchronized boolean admit(Instant now) {
        if (now.getEpochSecond() != second) {
            second = now.getEpochSecond();
            appendedThisSecond = 0;
        }
        return ++appendedThisSecond <= MAX_EVENTS_PER_SECOND;
    }

    /** The digest keeps a name from choosing its own hash tag. */
    private static String key(SubscriberAlias alias) {
        return "tier:{trace:" + Script.sha1(AliasKeys.of(alias)) + "}";
    }
}
