package org.imstier.service.http;

import static java.util.Objects.requireNonNullElse;

import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.diameter.node.NotSentException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.Ordered;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.ErrorResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebExceptionHandler;
import reactor.core.publisher.Mono;
import tools.jackson.databind.json.JsonMapper;

/** Answers every failed request with its cause, as problem+json (RFC 9457). */
public final class ProblemResponses implements WebExceptionHandler, Ordered {
    private static final Logger log = LoggerFactory.getLogger(ProblemResponses.class);

    private final JsonMapper json;

    private record Problem(int status, String title, String detail) {
        static Problem of(HttpStatusCode code, @Nullable String detail) {
            HttpStatus status = HttpStatus.valueOf(code.value());
            return new Problem(
                    status.value(), status.getReasonPhrase(), requireNonNullElse(detail, status.getReasonPhrase()));
        }
    }

    public ProblemResponses(JsonMapper json) {
        this.json = json;
    }

    @Override
    public Mono<Void> handle(ServerWebExchange exchange, Throwable failure) {
        ServerHttpResponse response = exchange.getResponse();
        if (response.isCommitted()) {
            return Mono.error(failure);
        }
        Problem problem = describe(Futures.cause(failure));
        response.setRawStatusCode(problem.status());
        response.getHeaders().setContentType(MediaType.APPLICATION_PROBLEM_JSON);
        return response.writeWith(Mono.just(response.bufferFactory().wrap(json.writeValueAsBytes(problem))));
    }

    /** Before Spring Boot's own handler, which hides the cause. */
    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE;
    }

    private static Problem describe(Throwable failure) {
        if (failure instanceof ErrorResponse error) {
            return Problem.of(error.getStatusCode(), error.getBody().getDetail());
        }
        if (failure instanceof UnavailableException || failure instanceof NotSentException) {
            return Problem.of(HttpStatus.SERVICE_UNAVAILABLE, Futures.describe(failure));
        }
        log.error("A request failed", failure);
        return Problem.of(HttpStatus.INTERNAL_SERVER_ERROR, "see the service's log");
    }
}
