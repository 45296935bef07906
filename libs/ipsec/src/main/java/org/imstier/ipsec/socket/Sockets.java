package org.imstier.ipsec.socket;

import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.imstier.common.net.IpAddress;

/** The C library's socket calls, mapped directly: a JNA proxy is slower than the kernel. */
final class Sockets {
    static final int AF_INET = 2;
    static final int AF_INET6 = 10;
    static final int SOCK_STREAM = 1;
    static final int SOCK_RAW = 3;

    /** The length of sockaddr_in6, which the kernel takes for both families. */
    static final int ADDRESS_LENGTH = 28;

    static {
        Native.register(Sockets.class, Platform.C_LIBRARY_NAME);
    }

    private Sockets() {}

    /** A sockaddr_in or a sockaddr_in6 without a port. */
    static byte[] socketAddress(IpAddress address) {
        return ByteBuffer.allocate(ADDRESS_LENGTH)
                .order(ByteOrder.nativeOrder())
                .putShort((short) (address.isV4() ? AF_INET : AF_INET6))
                .put(address.isV4() ? 4 : 8, address.octets().toByteArray())
                .array();
    }

    static native int socket(int domain, int type, int protocol) throws LastErrorException;

    static native void bind(int socket, byte[] address, int length) throws LastErrorException;

    static native void listen(int socket, int backlog) throws LastErrorException;

    static native void getsockname(int socket, byte[] address, int[] length) throws LastErrorException;

    static native void setsockopt(int socket, int level, int option, int[] value, int length) throws LastErrorException;

    /** Returns -1 on an error. Buffers are given by their addresses, which pass much faster than arrays. */
    static native long recvfrom(int socket, long data, long count, int flags, long address, long addressLength);

    static native long sendto(int socket, long data, long count, int flags, long address, int addressLength);

    /** On an unconnected socket this fails, but still wakes the thread that is reading. */
    static native void shutdown(int socket, int how);

    static native void close(int descriptor);
}
