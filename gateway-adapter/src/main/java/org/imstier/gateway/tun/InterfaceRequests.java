package org.imstier.gateway.tun;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.imstier.gateway.tun.SocketAddresses.AF_INET;
import static org.imstier.gateway.tun.SocketAddresses.AF_INET6;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.sun.jna.LastErrorException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;

/** The structures of netdevice(7), which begin with the device's name. */
record InterfaceRequests(String name) {
    static final int MAX_NAME_LENGTH = 15;

    private static final int NAME_FIELD = 16;
    private static final int IFREQ_SIZE = 40;

    private static final int EEXIST = 17;
    private static final short IFF_UP = 0x1;
    private static final short IFF_TUN = 0x1;
    private static final short IFF_NO_PI = 0x1000;
    private static final long TUNSETIFF = 0x400454CA;
    private static final long SIOCGIFFLAGS = 0x8913;
    private static final long SIOCSIFFLAGS = 0x8914;
    private static final long SIOCSIFADDR = 0x8916;
    private static final long SIOCSIFNETMASK = 0x891C;
    private static final long SIOCGIFINDEX = 0x8933;

    /** Makes the device, unless it is there, and ties an open /dev/net/tun to it. */
    void attach(int descriptor) {
        LibC.ioctl(
                descriptor,
                TUNSETIFF,
                request().putShort((short) (IFF_TUN | IFF_NO_PI)).array());
    }

    void bringUp() {
        ByteBuffer flags = ask(AF_INET, SIOCGIFFLAGS, request());
        ask(AF_INET, SIOCSIFFLAGS, flags.putShort(NAME_FIELD, (short) (flags.getShort(NAME_FIELD) | IFF_UP)));
    }

    void add(InterfaceAddress own) {
        IpAddress address = own.address();
        if (address.isV4()) {
            ask(AF_INET, SIOCSIFADDR, withSocketAddress(address));
            ask(
                    AF_INET,
                    SIOCSIFNETMASK,
                    withSocketAddress(new IpPrefix(IpAddress.of("255.255.255.255"), own.length()).address()));
            return;
        }
        int index = ask(AF_INET, SIOCGIFINDEX, request()).getInt(NAME_FIELD);
        try {
            ask(
                    AF_INET6,
                    SIOCSIFADDR,
                    buffer().put(address.octets().toByteArray())
                            .putInt(own.length())
                            .putInt(index));
        } catch (LastErrorException e) {
            if (e.getErrorCode() != EEXIST) {
                throw e;
            }
        }
    }

    @CanIgnoreReturnValue
    private ByteBuffer ask(int family, long operation, ByteBuffer argument) {
        byte[] structure = new byte[argument.capacity()];
        argument.get(0, structure);
        int socket = LibC.socket(family, LibC.SOCK_DGRAM, 0);
        try {
            LibC.ioctl(socket, operation, structure);
            return argument.put(0, structure);
        } finally {
            LibC.close(socket);
        }
    }

    private ByteBuffer withSocketAddress(IpAddress address) {
        return request()
                .putShort((short) AF_INET)
                .putShort((short) 0)
                .put(address.octets().toByteArray());
    }

    private ByteBuffer request() {
        return buffer().put(name.getBytes(US_ASCII)).position(NAME_FIELD);
    }

    private static ByteBuffer buffer() {
        return ByteBuffer.allocate(IFREQ_SIZE).order(ByteOrder.nativeOrder());
    }
}
