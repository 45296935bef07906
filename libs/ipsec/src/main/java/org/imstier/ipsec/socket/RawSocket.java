package org.imstier.ipsec.socket;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.jspecify.annotations.Nullable;

/**
 * Sends and receives the packets of one IP protocol at one address (raw(7)). The kernel fragments and reassembles them.
 */
public final class RawSocket implements AutoCloseable {
    public static final int ESP = 50;

    private static final int MAX_PACKET = 65_535;
    private static final int SOL_SOCKET = 1;
    private static final int SO_SNDBUF = 7;
    private static final int SO_RCVBUF = 8;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int SHUT_RDWR = 2;
    private static final int KERNEL_BUFFER = 4 << 20;

    /** The most packets that wait for the receiver. Further ones wait in the kernel's bounded buffer. */
    private static final int MAX_HANDED_OVER = 512;

    // A buffer has a socket address, that address's length, and then a packet.
    private static final int LENGTH_AT = Sockets.ADDRESS_LENGTH;
    private static final int PACKET_AT = LENGTH_AT + Integer.BYTES;

    private final int descriptor;
    private final boolean isV4;
    private final ByteBuffer outgoing = newBuffer();
    private final long outgoingAt = addressOf(outgoing);
    private volatile boolean closed;
    private @Nullable Thread reader;

    private RawSocket(int descriptor, boolean isV4) {
        this.descriptor = descriptor;
        this.isV4 = isV4;
    }

    /** @throws IOException that says why not, as without CAP_NET_RAW */
    public static RawSocket open(IpAddress address, int protocol) throws IOException {
        int descriptor = -1;
        try {
            if (!Platform.isLinux() || !Platform.is64Bit()) {
                throw new IOException("raw sockets need Linux and a 64-bit JVM");
            }
            descriptor =
                    Sockets.socket(address.isV4() ? Sockets.AF_INET : Sockets.AF_INET6, Sockets.SOCK_RAW, protocol);
            Sockets.setsockopt(descriptor, SOL_SOCKET, SO_RCVBUF, new int[] {KERNEL_BUFFER}, Integer.BYTES);
            Sockets.setsockopt(descriptor, SOL_SOCKET, SO_SNDBUF, new int[] {KERNEL_BUFFER}, Integer.BYTES);
            Sockets.bind(descriptor, Sockets.socketAddress(address), Sockets.ADDRESS_LENGTH);
            return new RawSocket(descriptor, address.isV4());
        } catch (LastErrorException | LinkageError e) {
            if (descriptor >= 0) {
                Sockets.close(descriptor);
            }
            throw new IOException(
                    (descriptor < 0
                                    ? "no raw socket may be opened, which takes CAP_NET_RAW: "
                                    : address + " is not an address of this host: ")
                            + e.getMessage(),
                    e);
        }
    }

    /** Gives the sender of each packet, and what follows its IP header, to {@code receiver} on {@code executor}. */
    public synchronized void start(Executor executor, BiConsumer<IpAddress, Octets> receiver) {
        reader = new DefaultThreadFactory("raw-socket", true).newThread(() -> read(executor, receiver));
        reader.start();
    }

    /** Sends without blocking. False if the kernel has not taken the packet, for lack of a route or of room. */
    @CanIgnoreReturnValue
    public synchronized boolean send(Octets payload, IpAddress to) {
        if (closed || payload.length() > MAX_PACKET) {
            return false;
        }
        outgoing.put(0, Sockets.socketAddress(to)).position(PACKET_AT).put(payload.asByteBuffer());
        return Sockets.sendto(
                        descriptor,
                        outgoingAt + PACKET_AT,
                        payload.length(),
                        MSG_DONTWAIT,
                        outgoingAt,
                        Sockets.ADDRESS_LENGTH)
                >= 0;
    }

    /** A reader closes the descriptor itself, so that it never reads from another that has got the same number. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            if (reader == null) {
                Sockets.close(descriptor);
            } else {
                Sockets.shutdown(descriptor, SHUT_RDWR);
                reader.interrupt();
            }
        }
    }

    private void read(Executor executor, BiConsumer<IpAddress, Octets> receiver) {
        ByteBuffer in = newBuffer();
        long at = addressOf(in);
        Semaphore room = new Semaphore(MAX_HANDED_OVER);
        try {
            while (!closed) {
                in.putInt(LENGTH_AT, Sockets.ADDRESS_LENGTH);
                // The errors of an open socket pass: a signal, or an ICMP error about an earlier packet.
                int length = (int) Sockets.recvfrom(descriptor, at + PACKET_AT, MAX_PACKET, 0, at, at + LENGTH_AT);
                // Only an IPv4 socket gives the IP header.
                int header = isV4 ? 4 * (in.get(PACKET_AT) & 0x0F) : 0;
                if (length > header) {
                    IpAddress sender = new IpAddress(isV4 ? copy(in, 4, 4) : copy(in, 8, 16));
                    Octets payload = copy(in, PACKET_AT + header, length - header);
                    room.acquire();
                    executor.execute(() -> {
                        room.release();
                        receiver.accept(sender, payload);
                    });
                }
            }
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        } finally {
            synchronized (this) {
                closed = true;
                Sockets.close(descriptor);
            }
        }
    }

    private static Octets copy(ByteBuffer from, int at, int length) {
        byte[] octets = new byte[length];
        from.get(at, octets);
        return Octets.owning(octets);
    }

    private static ByteBuffer newBuffer() {
        return ByteBuffer.allocateDirect(PACKET_AT + MAX_PACKET).order(ByteOrder.nativeOrder());
    }

    private static long addressOf(ByteBuffer direct) {
        return Pointer.nativeValue(Native.getDirectBufferPointer(direct));
    }
}
