package org.imstier.gtp.path;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;

/**
 * How often and how fast a node retransmits a request (TS 29.060 7.6).
 *
 * @param t3Response the wait for each attempt's response
 * @param n3Requests the number of attempts
 */
public record Retransmission(Duration t3Response, int n3Requests) {
    public Retransmission {
        checkArgument(t3Response.toMillis() > 0, "T3-RESPONSE must be positive");
        checkArgument(n3Requests > 0, "N3-REQUESTS must be at least 1");
    }

    public Duration total() {
        return t3Response.multipliedBy(n3Requests);
    }
}
