package org.imstier.lab.sim;

import java.util.List;
import org.imstier.common.id.FlowId;
import org.imstier.common.net.IpAddress;

/**
 * One side's AMR stream.
 *
 * @param direction sendrecv, sendonly, recvonly or inactive
 */
public record Audio(IpAddress address, int port, int kbps, String direction) {
    /** The RTP and the RTCP flow of the first m= line. */
    public static final List<FlowId> FLOWS = List.of(new FlowId(1, 1), new FlowId(1, 2));

    private static final int AMR_KBPS = 38;

    public static Audio amr(IpAddress address, int port) {
        return new Audio(address, port, AMR_KBPS, "sendrecv");
    }

    public Audio withDirection(String changed) {
        return new Audio(address, port, kbps, changed);
    }

    public Audio withKbps(int changed) {
        return new Audio(address, port, changed, direction);
    }

    public String toSdp() {
        return String.join(
                "\r\n",
                "v=0",
                "o=- 1 1 IN IP4 " + address,
                "s=-",
                "c=IN IP4 " + address,
                "t=0 0",
                "m=audio " + port + " RTP/AVP 97",
                "b=AS:" + kbps,
                "b=RS:600",
                "b=RR:2000",
                "a=rtpmap:97 AMR/8000",
                "a=" + direction,
                "");
    }
}
