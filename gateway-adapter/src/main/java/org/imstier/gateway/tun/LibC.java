package org.imstier.gateway.tun;

import static com.google.common.base.Preconditions.checkState;

import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The C library's calls for TUN devices and sockets, mapped directly: a JNA proxy is slower than the kernel. */
final class LibC {
    static final int SOCK_DGRAM = 2;
    static final int SOL_UDP = 17;
    static final int UDP_SEGMENT = 103;
    static final int EINTR = 4;
    static final int EAGAIN = 11;

    static {
        checkState(Platform.is64Bit(), "TUN devices need a 64-bit JVM");
        Native.register(LibC.class, Platform.C_LIBRARY_NAME);
    }

    private LibC() {}

    static ByteBuffer allocate(int octets) {
        return ByteBuffer.allocateDirect(octets).order(ByteOrder.nativeOrder());
    }

    /** The address of a direct buffer, which passes to a native call much faster than the buffer does. */
    static long addressOf(ByteBuffer direct) {
        return Pointer.nativeValue(Native.getDirectBufferPointer(direct));
    }

    static native int open(String path, int flags) throws LastErrorException;

    static native int socket(int domain, int type, int protocol) throws LastErrorException;

    static native void ioctl(int descriptor, long request, byte[] argument) throws LastErrorException;

    /** @return -1 on an error, which {@link Native#getLastError} then gives */
    static native long read(int descriptor, long address, long count);

    static native long write(int descriptor, long address, long count);

    /** Linux passes variadic integers as it passes fixed ones, on both x86-64 and AArch64. */
    static native long syscall(long number, long first, long second, long third, long fourth, long fifth);

    static native void bind(int socket, ByteBuffer address, int length) throws LastErrorException;

    static native void setsockopt(int socket, int level, int option, int[] value, int length) throws LastErrorException;

    static native int recvmmsg(int socket, long headers, int count, int flags, long timeout);

    static native int sendmmsg(int socket, long headers, int count, int flags);

    static native void poll(ByteBuffer descriptors, long count, int timeout);

    /** On an unconnected socket this fails, but still wakes the threads that are reading. */
    static native void shutdown(int socket, int how);

    static native void close(int descriptor);
}
