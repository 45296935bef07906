package org.imstier.diameter.base;

import java.time.Duration;
import org.imstier.common.id.DiameterIdentity;

/** DIAMETER_REDIRECT_INDICATION (RFC 6733 6.1.8). */
public final class Redirect {
    private static final AvpType REDIRECT_HOST_USAGE = AvpType.ietf("Redirect-Host-Usage", 261);
    private static final AvpType REDIRECT_MAX_CACHE_TIME = AvpType.ietf("Redirect-Max-Cache-Time", 262);
    private static final AvpType REDIRECT_HOST = AvpType.ietf("Redirect-Host", 292);
    private static final int ALL_SESSION = 1;

    /** A server whose session has moved redirects again, so a long time does no harm. */
    private static final Duration CACHE_TIME = Duration.ofHours(1);

    private Redirect() {}

    /** Sends this request, and the rest of its session, to a server. */
    public static DiameterMessage answer(DiameterMessage request, Origin agent, DiameterIdentity server, int port) {
        return request.answer(
                agent,
                Result.REDIRECT_INDICATION,
                Avps.of(
                        REDIRECT_HOST.of("aaa://" + server + ":" + port + ";transport=tcp"),
                        REDIRECT_HOST_USAGE.of(ALL_SESSION),
                        REDIRECT_MAX_CACHE_TIME.of(CACHE_TIME.toSeconds())));
    }
}
