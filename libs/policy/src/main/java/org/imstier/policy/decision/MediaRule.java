package org.imstier.policy.decision;

import org.imstier.policy.media.MediaType;
import org.jspecify.annotations.Nullable;

/**
 * The operator's policy for one media type.
 *
 * @param defaultRate for media whose bandwidth is not given
 * @param ceiling the most that one flow gets
 * @param qosClass null for the class that TS 29.208 derives
 */
public record MediaRule(
        Bitrate defaultRate, Bitrate ceiling, @Nullable QosClass qosClass) {
    private static final long AUDIO_RATE = 88_000; // G.711 in 20 ms packets over IPv6
    private static final long VIDEO_RATE = 512_000;
    private static final long OTHER_RATE = 64_000;

    public static MediaRule builtIn(MediaType type) {
        long rate = switch (type) {
            case AUDIO -> AUDIO_RATE;
            case VIDEO -> VIDEO_RATE;
            case DATA, APPLICATION, CONTROL, TEXT, MESSAGE, OTHER -> OTHER_RATE;
        };
        return new MediaRule(new Bitrate(rate, rate), Bitrate.UNLIMITED, null);
    }
}
