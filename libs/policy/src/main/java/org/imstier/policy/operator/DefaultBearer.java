package org.imstier.policy.operator;

import org.imstier.common.data.Latest;
import org.imstier.policy.decision.Arp;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.Qci;
import org.jspecify.annotations.Nullable;

/** The QoS of a connection apart from its calls. What is null is not known, or not decided. */
public record DefaultBearer(
        @Nullable Qci qci, @Nullable Arp arp, @Nullable Bitrate ambr) {
    public static final DefaultBearer UNKNOWN = new DefaultBearer(null, null, null);

    public DefaultBearer updatedBy(DefaultBearer update) {
        return new DefaultBearer(Latest.of(qci, update.qci), Latest.of(arp, update.arp), Latest.of(ambr, update.ambr));
    }
}
