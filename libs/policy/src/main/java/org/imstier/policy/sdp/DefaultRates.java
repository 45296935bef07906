package org.imstier.policy.sdp;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Map;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.FlowAuthorizer;
import org.imstier.policy.media.MediaType;

/**
 * The rate of media whose SDP has no {@code b=AS}. It is always sent, since a value that an update omits would keep its
 * old one.
 */
public record DefaultRates(Map<MediaType, Long> kbps) {
    public DefaultRates {
        kbps = Map.copyOf(kbps);
        kbps.forEach((type, rate) ->
                checkArgument(rate >= 0 && rate <= Bitrate.MAX / 1000, "%s kbit/s is not a rate for %s", rate, type));
    }

    long of(MediaType type) {
        Long configured = kbps.get(type);
        return configured == null ? FlowAuthorizer.defaultRate(type) : configured * 1000;
    }
}
