package org.imstier.gateway.tun;

import com.google.common.primitives.Shorts;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;

/** Linux's sockaddr_in (ip(7)) and sockaddr_in6 (ipv6(7)), in buffers of the machine's byte order. */
final class SocketAddresses {
    static final int AF_INET = 2;
    static final int AF_INET6 = 10;
    /** The length of sockaddr_in6, which the kernel takes for both families. */
    static final int LENGTH = 28;

    private static final int PORT = 2;
    private static final int IPV4_ADDRESS = 4;
    private static final int IPV6_ADDRESS = 8;

    private SocketAddresses() {}

    static int familyOf(InetSocketAddress address) {
        return address.getAddress() instanceof Inet4Address ? AF_INET : AF_INET6;
    }

    static InetSocketAddress read(ByteBuffer from, int at) {
        boolean ipv4 = from.getShort(at) == AF_INET;
        byte[] address = new byte[ipv4 ? 4 : 16];
        from.get(at + (ipv4 ? IPV4_ADDRESS : IPV6_ADDRESS), address);
        return new IpAddress(Octets.owning(address))
                .withPort(Short.toUnsignedInt(Shorts.fromBytes(from.get(at + PORT), from.get(at + PORT + 1))));
    }

    static boolean areEqual(ByteBuffer in, int one, int other) {
        return in.getLong(one) == in.getLong(other)
                && (in.getShort(one) == AF_INET
                        || (in.getLong(one + IPV6_ADDRESS) == in.getLong(other + IPV6_ADDRESS)
                                && in.getLong(one + IPV6_ADDRESS + Long.BYTES)
                                        == in.getLong(other + IPV6_ADDRESS + Long.BYTES)));
    }

    static void write(InetSocketAddress address, ByteBuffer to, int at) {
        int family = familyOf(address);
        to.putShort(at, (short) family)
                .put(at + PORT, Shorts.toByteArray((short) address.getPort()))
                // In IPv6 this is the flow label.
                .putInt(at + IPV4_ADDRESS, 0)
                .put(
                        at + (family == AF_INET ? IPV4_ADDRESS : IPV6_ADDRESS),
                        address.getAddress().getAddress());
    }
}
