package org.imstier.gateway.tun;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.imstier.common.data.Octets;

/** The buffers of one recvmmsg(2): an array of mmsghdr, and for each its iovec, its sender and its data. */
final class DatagramBatch {
    private static final int SIZE = 32;
    private static final int MSG_WAITFORONE = 0x1_0000;
    /** A cache line more than the largest datagram, so that the slots do not compete for the same lines. */
    private static final int DATA_SLOT = (1 << 16) + 64;

    private static final int MMSGHDR = 64;
    private static final int MSG_NAME = 0;
    private static final int MSG_NAMELEN = 8;
    private static final int MSG_IOV = 16;
    private static final int MSG_IOVLEN = 24;
    private static final int MSG_LEN = 56;
    private static final int IOVEC = 16;

    private final ByteBuffer headers = LibC.allocate(SIZE * MMSGHDR);
    private final ByteBuffer vectors = LibC.allocate(SIZE * IOVEC);
    private final ByteBuffer senders = LibC.allocate(SIZE * SocketAddresses.LENGTH);
    private final ByteBuffer data = LibC.allocate(SIZE * DATA_SLOT);
    private final long address = LibC.addressOf(headers);

    DatagramBatch() {
        for (int i = 0; i < SIZE; i++) {
            vectors.putLong(LibC.addressOf(data) + (long) i * DATA_SLOT).putLong(DATA_SLOT);
            // The kernel writes each sender's length back, but that is the same for all of a socket's senders.
            headers.putLong(i * MMSGHDR + MSG_NAME, LibC.addressOf(senders) + (long) i * SocketAddresses.LENGTH)
                    .putInt(i * MMSGHDR + MSG_NAMELEN, SocketAddresses.LENGTH)
                    .putLong(i * MMSGHDR + MSG_IOV, LibC.addressOf(vectors) + (long) i * IOVEC)
                    .putLong(i * MMSGHDR + MSG_IOVLEN, 1);
        }
    }

    /**
     * Waits for one datagram, and takes those that are there with it.
     *
     * @return how many, or -1
     */
    int receive(int socket) {
        return LibC.recvmmsg(socket, address, SIZE, MSG_WAITFORONE, 0);
    }

    Octets datagram(int index) {
        byte[] octets = new byte[headers.getInt(index * MMSGHDR + MSG_LEN)];
        data.get(index * DATA_SLOT, octets);
        return Octets.owning(octets);
    }

    InetSocketAddress sender(int index) {
        return SocketAddresses.read(senders, index * SocketAddresses.LENGTH);
    }
}
