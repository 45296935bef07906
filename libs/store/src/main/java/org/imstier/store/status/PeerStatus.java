package org.imstier.store.status;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A node's view of one peer. Its component names are stored, and are those of the REST interface.
 *
 * @param since when the peer last came up or went down
 * @param profile the gateway profile, if the peer is a Gx gateway
 */
public record PeerStatus(
        String protocol,
        String name,
        boolean up,
        Instant since,
        @Nullable String lastError,
        @Nullable Instant lastErrorAt,
        @Nullable String profile) {
    public PeerStatus(
            String protocol,
            String name,
            boolean up,
            Instant since,
            @Nullable String lastError,
            @Nullable Instant lastErrorAt) {
        this(protocol, name, up, since, lastError, lastErrorAt, null);
    }
}
