package org.imstier.gateway.tun;

import static com.google.common.base.Preconditions.checkState;

import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import com.sun.jna.Platform;

/** The calls that a TUN device needs. They are mapped directly, since a proxy would take longer than the kernel. */
final class LibC {
    static {
        checkState(Platform.is64Bit(), "TUN devices need a 64-bit JVM");
        Native.register(LibC.class, Platform.C_LIBRARY_NAME);
    }

    private LibC() {}

    static native int open(String path, int flags) throws LastErrorException;

    static native int socket(int domain, int type, int protocol) throws LastErrorException;

    static native void ioctl(int descriptor, long request, byte[] argument) throws LastErrorException;

    /** @return -1 on an error, which {@link Native#getLastError} then gives */
    static native long read(int descriptor, long address, long count);

    static native long write(int descriptor, byte[] buffer, long count);

    static native void close(int descriptor);
}
