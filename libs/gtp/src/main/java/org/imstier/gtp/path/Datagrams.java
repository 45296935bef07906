package org.imstier.gtp.path;

import java.net.InetSocketAddress;
import org.imstier.common.data.Octets;

/** What a GSN needs of its socket. */
public interface Datagrams extends AutoCloseable {
    /** Runs on the I/O thread, and must not block. */
    interface Receiver {
        void receive(Octets datagram, InetSocketAddress sender);
    }

    void open(Receiver receiver);

    void send(Octets datagram, InetSocketAddress to);

    /** Sends with a DiffServ code point. A socket that cannot set one sends without. */
    default void send(Octets datagram, InetSocketAddress to, int dscp) {
        send(datagram, to);
    }

    /**
     * Sends a datagram with the next {@link #flush} at the latest, and in order with all others. What a receiver has
     * queued is flushed for it.
     */
    default void enqueue(Octets datagram, InetSocketAddress to, int dscp) {
        send(datagram, to, dscp);
    }

    default void flush() {}

    @Override
    void close();
}
