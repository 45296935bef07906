package org.imstier.policy.media;

import static java.util.Objects.requireNonNullElse;

import org.imstier.common.data.Latest;
import org.jspecify.annotations.Nullable;

/** RS-Bandwidth and RR-Bandwidth in bit/s (RFC 3556); null where absent. */
public record RtcpBandwidth(@Nullable Long rs, @Nullable Long rr) {
    public static final RtcpBandwidth ABSENT = new RtcpBandwidth(null, null);

    /** The rate of the RTCP flow beside media of the given rate (TS 29.213 table 6.3.1). */
    public long rateBeside(long mediaRate) {
        if (rs != null && rr != null) {
            return rs + rr;
        }
        long fivePercent = (mediaRate + 19) / 20;
        return Math.max(fivePercent, requireNonNullElse(Latest.of(rs, rr), 0L));
    }

    public RtcpBandwidth updatedBy(RtcpBandwidth update) {
        return new RtcpBandwidth(Latest.of(rs, update.rs), Latest.of(rr, update.rr));
    }

    boolean lacksAValueOf(RtcpBandwidth other) {
        return (rs == null && other.rs != null) || (rr == null && other.rr != null);
    }
}
