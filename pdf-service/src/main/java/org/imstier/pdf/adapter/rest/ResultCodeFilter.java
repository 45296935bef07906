package org.imstier.pdf.adapter.rest;

import org.imstier.pdf.adapter.diameter.DiameterMapping;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Gives each refusal of the domain's its result code, which decides the status and is part of the problem's body. */
@Component
class ResultCodeFilter implements WebFilter {
    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        return chain.filter(exchange).onErrorMap(DiameterMapping::withResultCode);
    }
}
