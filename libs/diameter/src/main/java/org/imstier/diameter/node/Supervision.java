package org.imstier.diameter.node;

import java.time.Duration;

/**
 * What a node's watchdog and capabilities exchange say and do.
 *
 * @param watchdog Tw of RFC 3539 3.4.1, which jdiameter varies by 2 s either way
 * @param stateId its Origin-State-Id; 0 claims nothing (RFC 6733 8.16)
 */
public record Supervision(Duration watchdog, long stateId) {
    public static final Supervision DEFAULT = new Supervision(Duration.ofSeconds(10), 0);
}
