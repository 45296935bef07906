package org.imstier.master.rest;

import org.imstier.service.api.RestSessions;
import org.imstier.service.http.EventStream;
import org.imstier.store.feed.GatewayFeeds;
import org.jspecify.annotations.Nullable;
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
record EventController(GatewayFeeds feeds) {

    @GetMapping("/api/v1/gateways/{gateway}/events")
    Mono<ResponseEntity<Flux<ServerSentEvent<String>>>> events(
            @PathVariable String gateway,
            @RequestHeader(name = EventStream.LAST_EVENT_ID, required = false) @Nullable String lastEventId) {
        return EventStream.of(feeds.of(RestSessions.gateway(gateway)), lastEventId);
    }
}
