package org.imstier.gateway.userplane;

import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.gateway.context.ApnAddress;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gtp.ip.IpPacket;
import org.jspecify.annotations.Nullable;

/** Sees each downlink packet before its context does. It runs on an I/O thread, and reads only memory. */
public interface DownlinkInterceptor {
    /**
     * @param to the connection that has the packet's destination, if one does
     * @return whether it has taken the packet
     */
    boolean intercepts(Apn apn, IpPacket packet, Octets octets, @Nullable PdnConnection to);

    /** Whether it might take a TCP or UDP packet for an address that no connection has. */
    boolean watches(ApnAddress destination);
}
