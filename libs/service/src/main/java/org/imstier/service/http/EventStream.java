package org.imstier.service.http;

import com.google.common.base.Strings;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.store.feed.Feed;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.ServerSentEvent;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Serves a feed as server-sent events. */
public final class EventStream {
    public static final String LAST_EVENT_ID = "Last-Event-ID";

    /** A feed is polled, because the one connection to Redis is shared and so cannot block on a stream. */
    private static final Duration POLL_PAUSE = Duration.ofMillis(100);

    private static final Duration KEEP_ALIVE = Duration.ofSeconds(15);

    private EventStream() {}

    /** The stream ends if Redis goes away, and its reader then comes back with the last id that it has. */
    public static Mono<ResponseEntity<Flux<ServerSentEvent<String>>>> of(Feed feed, @Nullable String lastEventId) {
        Long resumed = Inputs.optional(LAST_EVENT_ID, Strings.emptyToNull(lastEventId), Long::parseLong);
        return read(feed, Feed.NOWHERE).map(first -> {
            long start = resumed == null ? first.latest() : Math.max(Feed.NOWHERE, resumed);
            Flux<ServerSentEvent<String>> comments = Flux.interval(KEEP_ALIVE)
                    .onBackpressureDrop()
                    .map(tick -> ServerSentEvent.<String>builder().comment("").build());
            return ResponseEntity.ok()
                    .contentType(MediaType.TEXT_EVENT_STREAM)
                    .body(follow(feed, start)
                            .startWith(event(start, "ready", "{}"))
                            .mergeWith(comments)
                            .onErrorComplete(UnavailableException.class));
        });
    }

    private static Flux<ServerSentEvent<String>> follow(Feed feed, long start) {
        AtomicLong last = new AtomicLong(start);
        return Flux.defer(() -> read(feed, last.get()).flatMapMany(batch -> {
                    if (!batch.events().isEmpty()) {
                        last.set(batch.events().get(batch.events().size() - 1).number());
                        return Flux.fromIterable(batch.events())
                                .map(event -> event(event.number(), event.type(), event.data()));
                    }
                    return last.getAndSet(batch.latest()) == batch.latest()
                            ? Mono.delay(POLL_PAUSE).then(Mono.<ServerSentEvent<String>>empty())
                            : Mono.just(event(batch.latest(), "resync", "{}"));
                }))
                .repeat();
    }

    private static Mono<Feed.Batch> read(Feed feed, long after) {
        return Mono.fromFuture(() -> feed.readAfter(after));
    }

    private static ServerSentEvent<String> event(long number, String type, String data) {
        return ServerSentEvent.builder(data)
                .id(Long.toString(number))
                .event(type)
                .build();
    }
}
