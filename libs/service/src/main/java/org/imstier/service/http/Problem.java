package org.imstier.service.http;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Map;
import java.util.function.BiConsumer;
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
import org.springframework.core.io.buffer.DataBufferLimitException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.web.ErrorResponse;

/**
 * The body of the response to a failed request (RFC 9457).
 *
 * @param resultCode what Diameter would have answered, where that is the cause
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Problem(
        int status,
        String title,
        String detail,
        @Nullable Long resultCode,
        @Nullable Integer rejectionCode) {
    private static final Logger log = LoggerFactory.getLogger(Problem.class);
    private static final Map<Result, HttpStatus> STATUSES = Map.of(
            Result.UNKNOWN_SESSION_ID, HttpStatus.NOT_FOUND,
            Result.AUTHORIZATION_REJECTED, HttpStatus.FORBIDDEN,
            Result.REQUESTED_SERVICE_NOT_AUTHORIZED, HttpStatus.FORBIDDEN,
            Result.BEARER_NOT_AUTHORIZED, HttpStatus.FORBIDDEN,
            Result.IP_CAN_SESSION_NOT_AVAILABLE, HttpStatus.CONFLICT);

    /** A failure that is not foreseen is logged, and its cause is kept from the caller. */
    public static Problem of(Throwable thrown) {
        Throwable failure = Futures.cause(thrown);
        if (failure instanceof ErrorResponse error) {
            return of(error.getStatusCode(), error.getBody().getDetail());
        }
        if (failure instanceof DiameterException refusal) {
            return ofRefusal(refusal);
        }
        if (failure instanceof DataBufferLimitException) {
            return of(HttpStatus.CONTENT_TOO_LARGE, Futures.describe(failure));
        }
        if (failure instanceof OverloadedException) {
            return of(HttpStatus.TOO_MANY_REQUESTS, Futures.describe(failure));
        }
        if (failure instanceof UnavailableException || failure instanceof NotSentException) {
            return of(HttpStatus.SERVICE_UNAVAILABLE, Futures.describe(failure));
        }
        log.error("A request failed", failure);
        return of(HttpStatus.INTERNAL_SERVER_ERROR, "see the service's log");
    }

    public static Problem of(HttpStatusCode code, @Nullable String detail) {
        String title = HttpStatus.valueOf(code.value()).getReasonPhrase();
        return new Problem(code.value(), title, requireNonNullElse(detail, title), null, null);
    }

    /** Gives the response the headers that go with this body. */
    public void setHeaders(BiConsumer<String, String> response) {
        response.accept(HttpHeaders.CONTENT_TYPE, MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        switch (HttpStatus.valueOf(status)) {
            case UNAUTHORIZED -> response.accept(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
            case TOO_MANY_REQUESTS, SERVICE_UNAVAILABLE -> response.accept(HttpHeaders.RETRY_AFTER, "1");
            default -> {}
        }
    }

    private static Problem ofRefusal(DiameterException refusal) {
        Result result = refusal.result();
        HttpStatus status = result.isUnavailability()
                ? HttpStatus.SERVICE_UNAVAILABLE
                : STATUSES.getOrDefault(result, HttpStatus.BAD_REQUEST);
        Integer rejection = result.equals(Result.BEARER_NOT_AUTHORIZED)
                ? BindingRejections.codeOf(refusal).value()
                : null;
        return new Problem(
                status.value(), status.getReasonPhrase(), Futures.describe(refusal), result.code(), rejection);
    }
}
