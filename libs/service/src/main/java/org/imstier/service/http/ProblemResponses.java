package org.imstier.service.http;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Map;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.OverloadedException;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.BindingRejections;
import org.imstier.diameter.node.NotSentException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.Ordered;
import org.springframework.core.io.buffer.DataBufferLimitException;
import org.springframework.http.HttpHeaders;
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

    private static final Map<Result, HttpStatus> STATUSES = Map.of(
            Result.UNKNOWN_SESSION_ID,
            HttpStatus.NOT_FOUND,
            Result.AUTHORIZATION_REJECTED,
            HttpStatus.FORBIDDEN,
            Result.REQUESTED_SERVICE_NOT_AUTHORIZED,
            HttpStatus.FORBIDDEN,
            Result.BEARER_NOT_AUTHORIZED,
            HttpStatus.FORBIDDEN,
            Result.IP_CAN_SESSION_NOT_AVAILABLE,
            HttpStatus.CONFLICT);

    private final JsonMapper json;

    /** @param resultCode what Diameter would have answered, where that is the cause */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    private record Problem(
            int status,
            String title,
            String detail,
            @Nullable Long resultCode,
            @Nullable Integer rejectionCode) {
        static Problem of(HttpStatusCode code, @Nullable String detail) {
            HttpStatus status = HttpStatus.valueOf(code.value());
            return new Problem(
                    status.value(),
                    status.getReasonPhrase(),
                    requireNonNullElse(detail, status.getReasonPhrase()),
                    null,
                    null);
        }

        static Problem of(DiameterException refusal) {
            HttpStatus status = statusOf(refusal.result());
            Integer rejection = refusal.result().equals(Result.BEARER_NOT_AUTHORIZED)
                    ? BindingRejections.codeOf(refusal).value()
                    : null;
            return new Problem(
                    status.value(),
                    status.getReasonPhrase(),
                    Futures.describe(refusal),
                    refusal.result().code(),
                    rejection);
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
        if (problem.status() == HttpStatus.TOO_MANY_REQUESTS.value()
                || problem.status() == HttpStatus.SERVICE_UNAVAILABLE.value()) {
            response.getHeaders().set(HttpHeaders.RETRY_AFTER, "1");
        }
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
        if (failure instanceof DiameterException refusal) {
            return Problem.of(refusal);
        }
        if (failure instanceof DataBufferLimitException) {
            return Problem.of(HttpStatus.CONTENT_TOO_LARGE, Futures.describe(failure));
        }
        if (failure instanceof OverloadedException) {
            return Problem.of(HttpStatus.TOO_MANY_REQUESTS, Futures.describe(failure));
        }
        if (failure instanceof UnavailableException || failure instanceof NotSentException) {
            return Problem.of(HttpStatus.SERVICE_UNAVAILABLE, Futures.describe(failure));
        }
        log.error("A request failed", failure);
        return Problem.of(HttpStatus.INTERNAL_SERVER_ERROR, "see the service's log");
    }

    private static HttpStatus statusOf(Result result) {
        if (result.isUnavailability()) {
            return HttpStatus.SERVICE_UNAVAILABLE;
        }
        return STATUSES.getOrDefault(result, HttpStatus.BAD_REQUEST);
    }
}
