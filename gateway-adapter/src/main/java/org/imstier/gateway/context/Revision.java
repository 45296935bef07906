package org.imstier.gateway.context;

import org.jspecify.annotations.Nullable;

/** One state of a connection. What has been derived from that state holds for as long as this gives it. */
public final class Revision {
    private volatile @Nullable PdnConnection connection;

    Revision(PdnConnection connection) {
        this.connection = connection;
    }

    /** Null once the connection has changed or gone. */
    public @Nullable PdnConnection connection() {
        return connection;
    }

    void end() {
        connection = null;
    }
}
