package org.imstier.master.rest;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.service.api.RestSessions;
import org.imstier.service.http.Inputs;
import org.imstier.service.http.Page;
import org.imstier.service.security.SessionOwner;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.pin.PinnedSession;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;

/** Lists sessions across all PDFs, from the pin directory. */
@RestController
record SessionListController(PinDirectory pins) {

    /** One item of a list. Its names are a contract: see openapi.yaml. */
    record Listed(String id, @Nullable DiameterIdentity pdf, List<String> ue) {
        static Listed of(String id, PinnedSession session) {
            return new Listed(
                    id,
                    session.pdf(),
                    session.aliases().stream().map(Object::toString).toList());
        }
    }

    @GetMapping("/api/v1/sessions")
    CompletableFuture<Page<Listed>> afSessions(ServerWebExchange exchange) {
        return list(
                        Holder.Kind.AF_SESSION,
                        SessionOwner.prefixIn(exchange.getRequest().getHeaders())
                                .orElse(""),
                        exchange)
                .thenApply(page -> page.map(session -> Listed.of(session.id().value(), session)));
    }

    @GetMapping("/api/v1/gateways/{gateway}/sessions")
    CompletableFuture<Page<Listed>> gatewaySessions(@PathVariable String gateway, ServerWebExchange exchange) {
        return list(Holder.Kind.GATEWAY_SESSION, RestSessions.prefixOf(RestSessions.gateway(gateway)), exchange)
                .thenApply(page -> page.map(session -> Listed.of(RestSessions.nameOf(session.id()), session)));
    }

    private CompletableFuture<Page<PinnedSession>> list(Holder.Kind kind, String prefix, ServerWebExchange exchange) {
        Page.Request request = Page.Request.of(exchange);
        return pins.sessions(
                        kind, prefix, Inputs.optional("cursor", request.after(), SessionId::new), request.limit() + 1)
                .thenApply(following ->
                        request.cut(following, session -> session.id().value()));
    }
}
