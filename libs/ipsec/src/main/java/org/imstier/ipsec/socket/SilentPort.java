package org.imstier.ipsec.socket;

import com.sun.jna.LastErrorException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.imstier.common.net.IpAddress;

/**
 * A TCP port at which the kernel drops every segment without a reset, and which no other program can take. It listens,
 * and accepts only packets with a TTL of 255 (RFC 5082), which no connection of the host's own has.
 */
record SilentPort(int descriptor, int port) implements AutoCloseable {
    private static final int IPPROTO_IP = 0;
    private static final int IP_MINTTL = 21;

    /** @throws IOException if the process has no descriptor left, or the address no port */
    static SilentPort at(IpAddress address) throws IOException {
        int descriptor = -1;
        try {
            descriptor = Sockets.socket(Sockets.AF_INET, Sockets.SOCK_STREAM, 0);
            byte[] bound = Sockets.socketAddress(address);
            Sockets.setsockopt(descriptor, IPPROTO_IP, IP_MINTTL, new int[] {255}, Integer.BYTES);
            Sockets.bind(descriptor, bound, bound.length);
            Sockets.listen(descriptor, 1);
            Sockets.getsockname(descriptor, bound, new int[] {bound.length});
            return new SilentPort(
                    descriptor, Short.toUnsignedInt(ByteBuffer.wrap(bound).getShort(2)));
        } catch (LastErrorException e) {
            if (descriptor >= 0) {
                Sockets.close(descriptor);
            }
            throw new IOException("no port is left for a protected connection: " + e.getMessage(), e);
        }
    }

    @Override
    public void close() {
        Sockets.close(descriptor);
    }
}
