package org.imstier.policy.sdp;

import org.imstier.common.net.IpAddress;
import org.imstier.policy.media.RtcpBandwidth;
import org.jspecify.annotations.Nullable;

/**
 * One m= line, with the session's values filled in where it has none of its own.
 *
 * @param port 0 for media that is declined or removed
 * @param address null where it is a name, or the unspecified address
 * @param rate b=AS in bit/s: what the writer is prepared to receive
 * @param rtcp where a=rtcp sends RTCP, if it is not to the next port
 */
public record MediaDescription(
        String media,
        int port,
        int portCount,
        String protocol,
        @Nullable IpAddress address,
        boolean sends,
        boolean receives,
        @Nullable Long rate,
        RtcpBandwidth rtcpBandwidth,
        @Nullable RtcpAddress rtcp,
        boolean rtcpMux) {

    /** RFC 3605. */
    public record RtcpAddress(int port, @Nullable IpAddress address) {}

    public boolean isRtp() {
        return protocol.contains("RTP/");
    }

    public boolean isTcp() {
        return protocol.startsWith("TCP");
    }
}
