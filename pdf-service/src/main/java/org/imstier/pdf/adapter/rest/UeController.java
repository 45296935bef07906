package org.imstier.pdf.adapter.rest;

import java.util.concurrent.CompletableFuture;
import org.imstier.pdf.adapter.rest.view.SessionView;
import org.imstier.pdf.adapter.rest.view.UeView;
import org.imstier.pdf.application.Subscribers;
import org.imstier.service.http.Page;
import org.imstier.service.http.Ues;
import org.imstier.store.pin.PinDirectory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;

/** Answers for the UEs that the master routes here. */
@RestController
record UeController(PinDirectory pins, Subscribers subscribers) {

    @GetMapping("/api/v1/ues/{ue}")
    CompletableFuture<UeView> ue(@PathVariable String ue) {
        return Ues.pinOf(ue, pins)
                .thenCompose(
                        pin -> subscribers.read(pin.subscriber()).thenApply(subscriber -> UeView.of(pin, subscriber)));
    }

    @GetMapping("/api/v1/ues/{ue}/sessions")
    CompletableFuture<Page<SessionView>> sessions(@PathVariable String ue, ServerWebExchange exchange) {
        Page.Request page = Page.Request.of(exchange);
        return Ues.pinOf(ue, pins)
                .thenCompose(pin -> subscribers.read(pin.subscriber()))
                .thenApply(subscriber -> page.select(
                                subscriber.afSessions().stream()
                                        .filter(session -> !session.isOfARegistration())
                                        .toList(),
                                session -> session.id().value())
                        .map(session -> SessionView.of(subscriber, session, subscribers.pdf())));
    }
}
