package org.imstier.policy.sdp;

import org.imstier.common.net.IpAddress;
import org.imstier.policy.media.RtcpBandwidth;
import org.jspecify.annotations.Nullable;

/**
 * One m= line, with the session's values filled in where it has none of its own.
 *
 * @param port 0 for media that is declined or removed
 * @param address null where it is a name, or the unspecified address
 * @param rate b=AS, or b=TIAS with its packets' headers, in bit/s: what the writer is prepared to receive
 * @param rtcp where a=rtcp sends RTCP, if it is not to the next port
 * @param negotiation what else decides which packets pass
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
        boolean rtcpMux,
        Negotiation negotiation) {

    /** RFC 3605. */
    public record RtcpAddress(int port, @Nullable IpAddress address) {}

    /**
     * The attributes that take effect together with the other side's.
     *
     * @param setup the value of a=setup in lower case (RFC 4145 4)
     * @param hasIce whether it has ICE credentials (RFC 8839 5.4)
     * @param bundledWith the position, from 0, of the m= line whose address and port it shares (RFC 9143)
     */
    public record Negotiation(
            @Nullable String setup,
            boolean hasIce,
            @Nullable Integer bundledWith) {}

    public MediaDescription(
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
        this(
                media,
                port,
                portCount,
                protocol,
                address,
                sends,
                receives,
                rate,
                rtcpBandwidth,
                rtcp,
                rtcpMux,
                new Negotiation(null, false, null));
    }

    /** Whether it begins with a DTLS handshake (RFC 5763, RFC 8841). */
    boolean isDtls() {
        return protocol.startsWith("UDP/TLS/") || protocol.contains("DTLS");
    }

    public boolean isRtp() {
        return protocol.contains("RTP/");
    }

    public boolean isTcp() {
        return protocol.startsWith("TCP");
    }
}
