package org.imstier.master.rest;

import com.google.common.base.Strings;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.service.api.RestSessions;
import org.imstier.service.http.Inputs;
import org.imstier.store.feed.GatewayFeeds;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Streams the decisions and revocations of a gateway that has no Diameter, as server-sent events. */
@RestController
class EventController {
    /** The one connection to Redis is shared, and so cannot block on a stream. */
    private static final Duration POLL_PAUSE = Duration.ofMillis(100);

    private static final Duration KEEP_ALIVE = Duration.ofSeconds(15);

    private final GatewayFeeds feeds;

    EventController(GatewayFeeds feeds) {
        this.feeds = feeds;
    }

    /** The stream ends if Redis goes away, and its reader then comes back with the last id that it has. */
    @GetMapping("/api/v1/gateways/{gateway}/events")
    Mono<ResponseEntity<Flux<ServerSentEvent<String>>>> events(
            @PathVariable String gateway,
            @RequestHeader(name = "Last-Event-ID", required = false) @Nullable String lastEventId) {
        DiameterIdentity name = RestSessions.gateway(gateway);
        Long resumed = Inputs.optional("Last-Event-ID", Strings.emptyToNull(lastEventId), Long::parseLong);
        return read(name, GatewayFeeds.NOWHERE).map(first -> {
            long start = resumed == null ? first.latest() : Math.max(GatewayFeeds.NOWHERE, resumed);
            Flux<ServerSentEvent<String>> comments = Flux.interval(KEEP_ALIVE)
                    .onBackpressureDrop()
                    .map(tick -> ServerSentEvent.<String>builder().comment("").build());
            return ResponseEntity.ok()
                    .contentType(MediaType.TEXT_EVENT_STREAM)
                    .body(follow(name, start)
                            .startWith(event(start, "ready", "{}"))
                            .mergeWith(comments)
                            .onErrorComplete(UnavailableException.class));
        });
    }

    private Flux<ServerSentEvent<String>> follow(DiameterIdentity gateway, long start) {
        AtomicLong last = new AtomicLong(start);
        return Flux.defer(() -> read(gateway, last.get()).flatMapMany(batch -> {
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

    private Mono<GatewayFeeds.Batch> read(DiameterIdentity gateway, long after) {
        return Mono.fromFuture(() -> feeds.readAfter(gateway, after));
    }

    private static ServerSentEvent<String> event(long number, String type, String data) {
        return ServerSentEvent.builder(data)
                .id(Long.toString(number))
                .event(type)
                .build();
    }
}
