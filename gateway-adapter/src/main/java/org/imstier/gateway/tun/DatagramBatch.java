package org.imstier.gateway.tun;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.imstier.common.data.Octets;
import org.imstier.gtp.path.Datagrams;

/**
 * The buffers of one recvmmsg(2) or sendmmsg(2): an array of mmsghdr, and for each its iovec, its peer and its data.
 */
final class DatagramBatch {
    static final int SIZE = 64;
    static final int MAX_DATAGRAM = 65_535;

    private static final int MSG_DONTWAIT = 0x40;
    private static final int MSG_WAITFORONE = 0x1_0000;
    /** Some cache lines more than the largest datagram, so that the slots do not compete for the same lines. */
    private static final int DATA_SLOT = (1 << 16) + 256;

    private static final int MMSGHDR = 64;
    private static final int MSG_NAME = 0;
    private static final int MSG_NAMELEN = 8;
    private static final int MSG_IOV = 16;
    private static final int MSG_IOVLEN = 24;
    private static final int MSG_LEN = 56;
    private static final int IOVEC = 16;
    private static final int IOV_LEN = 8;

    private static final int MSG_CONTROL = 32;
    private static final int MSG_CONTROLLEN = 40;
    /** A cmsghdr and the 16 bits of its value, without and with their padding. */
    private static final int CMSG_LEN = 18;

    private static final int CMSG_SPACE = 24;
    private static final int CMSG_DATA = 16;
    /** What one IPv4 packet can carry, which is also the limit of a run. */
    private static final int MAX_RUN_OCTETS = 65_507;

    private final ByteBuffer segmentSize = LibC.allocate(CMSG_SPACE)
            .putLong(CMSG_LEN)
            .putInt(LibC.SOL_UDP)
            .putInt(LibC.UDP_SEGMENT)
            .rewind();
    private final ByteBuffer runHeader = LibC.allocate(MMSGHDR)
            .putInt(MSG_NAMELEN, SocketAddresses.LENGTH)
            .putLong(MSG_CONTROL, LibC.addressOf(segmentSize))
            .putLong(MSG_CONTROLLEN, CMSG_SPACE);
    private final long runAddress = LibC.addressOf(runHeader);
    private final ByteBuffer headers = LibC.allocate(SIZE * MMSGHDR);
    private final ByteBuffer vectors = LibC.allocate(SIZE * IOVEC);
    private final ByteBuffer peers = LibC.allocate(SIZE * SocketAddresses.LENGTH);
    private final ByteBuffer data = LibC.allocate(SIZE * DATA_SLOT).order(ByteOrder.BIG_ENDIAN);
    private final long address = LibC.addressOf(headers);

    DatagramBatch() {
        for (int i = 0; i < SIZE; i++) {
            vectors.putLong(LibC.addressOf(data) + (long) i * DATA_SLOT).putLong(DATA_SLOT);
            // The kernel writes each sender's length back, but that is the same for all of a socket's senders.
            headers.putLong(i * MMSGHDR + MSG_NAME, LibC.addressOf(peers) + (long) i * SocketAddresses.LENGTH)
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

    /**
     * Sends the datagrams of a range of slots without waiting, up to the first that fails.
     *
     * @return how many were sent, or -1 if the first was not
     */
    int send(int socket, int from, int to) {
        return LibC.sendmmsg(socket, address + (long) from * MMSGHDR, to - from, MSG_DONTWAIT);
    }

    /** How many datagrams from a slot on have the same peer and the same length, and so can be sent as a run. */
    int runAt(int from, int to) {
        int length = lengthAt(from);
        int count = 1;
        while (length > 0
                && from + count < to
                && (count + 1) * length <= MAX_RUN_OCTETS
                && lengthAt(from + count) == length
                && repeatsPeer(from + count)) {
            count++;
        }
        return count;
    }

    /**
     * Sends a run as one packet, which the kernel or the network card cuts into its datagrams (UDP_SEGMENT of udp(7)).
     *
     * @return false if none was sent, as when they are longer than the path's MTU
     */
    boolean sendRun(int socket, int from, int count) {
        segmentSize.putShort(CMSG_DATA, (short) lengthAt(from));
        runHeader
                .putLong(MSG_NAME, headers.getLong(from * MMSGHDR + MSG_NAME))
                .putLong(MSG_IOV, headers.getLong(from * MMSGHDR + MSG_IOV))
                .putLong(MSG_IOVLEN, count);
        return LibC.sendmmsg(socket, runAddress, 1, MSG_DONTWAIT) > 0;
    }

    void put(int index, Octets datagram, InetSocketAddress to) {
        data.put(index * DATA_SLOT, datagram.asByteBuffer(), 0, datagram.length());
        vectors.putLong(index * IOVEC + IOV_LEN, datagram.length());
        SocketAddresses.write(to, peers, index * SocketAddresses.LENGTH);
    }

    /** @return whether the receiver has taken the datagram */
    boolean offer(int index, Datagrams.Receiver receiver) {
        return receiver.receiveInPlace(data, index * DATA_SLOT, headers.getInt(index * MMSGHDR + MSG_LEN));
    }

    Octets datagram(int index) {
        byte[] octets = new byte[headers.getInt(index * MMSGHDR + MSG_LEN)];
        data.get(index * DATA_SLOT, octets);
        return Octets.owning(octets);
    }

    InetSocketAddress peer(int index) {
        return SocketAddresses.read(peers, index * SocketAddresses.LENGTH);
    }

    /** Whether a datagram has the peer of the one before it, as most have. */
    boolean repeatsPeer(int index) {
        int at = index * SocketAddresses.LENGTH;
        return index > 0 && SocketAddresses.areEqual(peers, at, at - SocketAddresses.LENGTH);
    }

    private int lengthAt(int index) {
        return (int) vectors.getLong(index * IOVEC + IOV_LEN);
    }
}
