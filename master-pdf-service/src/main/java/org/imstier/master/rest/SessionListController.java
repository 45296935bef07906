package org.imstier.master.rest;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.service.api.RestSessions;
import org.imstier.service.http.Inputs;
import org.imstier.service.http.Page;
import org.imstier.service.security.SessionOwner;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinDirectory;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;

/** Lists sessions across all PDFs, from the pin directory. */
@RestController
record SessionListController(PinDirectory pins) {

    /** One item of a list. Its names are a contract: see openapi.yaml. */
    record Listed(String id, @Nullable DiameterIdentity pdf, List<String> ue) {}

    @GetMapping("/api/v1/sessions")
    CompletableFuture<Page<Listed>> afSessions(ServerWebExchange exchange) {
        HttpHeaders headers = exchange.getRequest().getHeaders();
        return list(Holder.Kind.AF_SESSION, SessionOwner.prefixIn(headers).orElse(""), SessionId::value, exchange);
    }

    @GetMapping("/api/v1/gateways/{gateway}/sessions")
    CompletableFuture<Page<Listed>> gatewaySessions(@PathVariable String gateway, ServerWebExchange exchange) {
        String prefix = RestSessions.prefixOf(RestSessions.gateway(gateway));
        return list(Holder.Kind.GATEWAY_SESSION, prefix, RestSessions::nameOf, exchange);
    }

    private CompletableFuture<Page<Listed>> list(
            Holder.Kind kind, String prefix, Function<SessionId, String> name, ServerWebExchange exchange) {
        Page.Request request = Page.Request.of(exchange);
        SessionId last = Inputs.optional("cursor", request.after(), SessionId::new);
        return pins.sessions(kind, prefix, last, request.limit() + 1)
                .thenApply(found -> request.cut(found, session -> session.id().value()))
                .thenApply(page -> page.map(session -> new Listed(
                        name.apply(session.id()),
                        session.pdf(),
                        Lists.transform(session.aliases(), Object::toString))));
    }
}
