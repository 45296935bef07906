package org.imstier.sip.message;

import java.time.Duration;
import org.imstier.common.concurrent.Futures;

/** A request is refused. The reason goes to the sender in a Warning header. */
public final class SipRefusal extends RuntimeException {
    /** Short, because a proxy that gets it avoids us altogether for this long (RFC 3261 21.5.4). */
    private static final Duration RETRY_AFTER = Duration.ofSeconds(2);

    private final Status status;
    private final Headers headers;

    public SipRefusal(Status status, String reason) {
        this(status, reason, Headers.NONE);
    }

    /** @param headers what else the response must carry */
    public SipRefusal(Status status, String reason, Headers headers) {
        super(reason, null, false, false);
        this.status = status;
        this.headers = headers;
    }

    /** A 503 with Retry-After, for a fault on our side that is likely to pass. */
    public static SipRefusal unavailable(String reason) {
        return new SipRefusal(
                Status.SERVICE_UNAVAILABLE,
                reason,
                Headers.NONE.with("Retry-After", Long.toString(RETRY_AFTER.toSeconds())));
    }

    public Status status() {
        return status;
    }

    /** @param agent the host and port of the node that refuses */
    public SipResponse toResponse(SipRequest request, String agent) {
        return request.response(status)
                .mapHeaders(own -> own.with(headers).with(Header.warning(agent, Futures.describe(this))));
    }
}
