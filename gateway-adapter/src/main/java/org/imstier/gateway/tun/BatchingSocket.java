package org.imstier.gateway.tun;

import com.google.common.util.concurrent.Uninterruptibles;
import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.Predicate;
import org.imstier.common.data.Octets;
import org.imstier.gtp.path.Datagrams;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A Linux UDP socket that receives, and sends, many datagrams in one system call. Netty's epoll channel can batch too,
 * but only its own thread can send on it, and a TUN device's packets come on another.
 */
public final class BatchingSocket implements Datagrams {
    private static final Logger log = LoggerFactory.getLogger(BatchingSocket.class);

    private static final int SOL_SOCKET = 1;
    private static final int SO_SNDBUF = 7;
    private static final int SO_RCVBUF = 8;
    private static final int IPPROTO_IP = 0;
    private static final int IP_TOS = 1;
    private static final int IPPROTO_IPV6 = 41;
    private static final int IPV6_TCLASS = 67;

    private static final int SHUT_RD = 0;
    private static final int BUFFER = 4 << 20;

    private static final int CLOSED = -1;
    /** A capture on this host shows a run as one packet, so only those that save much are made. */
    private static final int SHORTEST_RUN = 6;

    private static final int MAX_TURN = 1_024;
    private static final Duration PAUSE_AFTER_ERROR = Duration.ofSeconds(1);

    private final InetSocketAddress address;
    private final Predicate<InetSocketAddress> allowed;
    private final DatagramBatch outgoing = new DatagramBatch();
    private volatile int descriptor = CLOSED;
    private int currentDscp;
    private int queued;
    private boolean sendsRuns;

    /** @param allowed the peers that it receives from and sends to */
    public BatchingSocket(InetSocketAddress address, Predicate<InetSocketAddress> allowed) {
        this.address = address;
        this.allowed = allowed;
    }

    /** @throws UncheckedIOException if the address cannot be bound */
    @Override
    public synchronized void open(Datagrams.Receiver receiver) {
        int opened = LibC.socket(SocketAddresses.familyOf(address), LibC.SOCK_DGRAM, 0);
        try {
            set(opened, SOL_SOCKET, SO_RCVBUF, BUFFER);
            set(opened, SOL_SOCKET, SO_SNDBUF, BUFFER);
            ByteBuffer own = LibC.allocate(SocketAddresses.LENGTH);
            SocketAddresses.write(address, own, 0);
            LibC.bind(opened, own, SocketAddresses.LENGTH);
        } catch (LastErrorException e) {
            LibC.close(opened);
            throw new UncheckedIOException(
                    "cannot listen on UDP " + address.getHostString() + ":" + address.getPort() + ": " + e.getMessage(),
                    new IOException(e));
        }
        descriptor = opened;
        sendsRuns = knowsRuns(opened);
        new DefaultThreadFactory("udp-" + address.getPort(), true)
                .newThread(() -> read(opened, receiver))
                .start();
    }

    @Override
    public void send(Octets datagram, InetSocketAddress to) {
        send(datagram, to, 0);
    }

    /** Sends without waiting. While the socket's queue is full, datagrams are dropped as the network would. */
    @Override
    public synchronized void send(Octets datagram, InetSocketAddress to, int dscp) {
        enqueue(datagram, to, dscp);
        flush();
    }

    @Override
    public synchronized void enqueue(Octets datagram, InetSocketAddress to, int dscp) {
        if (descriptor == CLOSED || datagram.length() > DatagramBatch.MAX_DATAGRAM || !allowed.test(to)) {
            return;
        }
        if (dscp != currentDscp) {
            flush();
            boolean ipv4 = SocketAddresses.familyOf(address) == SocketAddresses.AF_INET;
            set(descriptor, ipv4 ? IPPROTO_IP : IPPROTO_IPV6, ipv4 ? IP_TOS : IPV6_TCLASS, dscp << 2);
            currentDscp = dscp;
        }
        outgoing.put(queued++, datagram, to);
        if (queued == DatagramBatch.SIZE) {
            flush();
        }
    }

    @Override
    public synchronized void flush() {
        int count = descriptor == CLOSED ? 0 : queued;
        queued = 0;
        int unsent = 0;
        for (int next = 0, run; next < count && sendsRuns; next += run) {
            run = outgoing.runAt(next, count);
            if (run >= SHORTEST_RUN) {
                sendEach(unsent, next);
                unsent = outgoing.sendRun(descriptor, next, run) ? next + run : next;
            }
        }
        sendEach(unsent, count);
    }

    /** Wakes the thread, which closes the descriptor: its number must not be given out again while that may use it. */
    @Override
    public synchronized void close() {
        int open = descriptor;
        descriptor = CLOSED;
        if (open != CLOSED) {
            LibC.shutdown(open, SHUT_RD);
        }
    }

    private void read(int socket, Datagrams.Receiver receiver) {
        DatagramBatch batch = new DatagramBatch();
        Moderation moderation = new Moderation();
        int inTurn = 0;
        while (descriptor != CLOSED) {
            int count = batch.receive(socket);
            if (count < 0 && Native.getLastError() != LibC.EINTR) {
                // An error that lasts returns at once, and would otherwise have this thread spin.
                log.error("UDP {} cannot be read: errno {}", address, Native.getLastError());
                Uninterruptibles.sleepUninterruptibly(PAUSE_AFTER_ERROR);
            }
            deliver(batch, count, receiver);
            flush();
            inTurn += Math.max(0, count);
            if (count < DatagramBatch.SIZE || inTurn > MAX_TURN) {
                moderation.pauseAfter(inTurn);
                inTurn = 0;
            }
        }
        synchronized (this) {
            LibC.close(socket);
        }
    }

    private void deliver(DatagramBatch batch, int count, Datagrams.Receiver receiver) {
        InetSocketAddress sender = address;
        boolean isAllowed = false;
        for (int i = 0; i < count && descriptor != CLOSED; i++) {
            if (!batch.repeatsPeer(i)) {
                sender = batch.peer(i);
                isAllowed = allowed.test(sender);
            }
            try {
                if (isAllowed && !batch.offer(i, receiver)) {
                    receiver.receive(batch.datagram(i), sender);
                }
            } catch (RuntimeException e) {
                log.error("A datagram for {} was dropped", address, e);
            }
        }
        try {
            receiver.afterBatch();
        } catch (RuntimeException e) {
            log.error("A batch for {} was not completed", address, e);
        }
    }

    private void sendEach(int from, int to) {
        for (int next = from; next < to; ) {
            int sent = outgoing.send(descriptor, next, to);
            if (sent < 0) {
                log.debug("A datagram to {} was dropped: errno {}", outgoing.peer(next), Native.getLastError());
            }
            next += Math.max(1, sent);
        }
    }

    /** Linux before 4.18 would send a run as one long datagram. */
    private static boolean knowsRuns(int socket) {
        try {
            set(socket, LibC.SOL_UDP, LibC.UDP_SEGMENT, 0);
            return true;
        } catch (LastErrorException unknown) {
            return false;
        }
    }

    private static void set(int socket, int level, int option, int value) {
        LibC.setsockopt(socket, level, option, new int[] {value}, Integer.BYTES);
    }
}
