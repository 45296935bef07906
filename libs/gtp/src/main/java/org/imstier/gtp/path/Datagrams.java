package org.imstier.gtp.path;

import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import org.imstier.common.data.Octets;

/** What a GSN needs of its socket. */
public interface Datagrams extends AutoCloseable {
    /** Runs on the I/O thread, and must not block. */
    interface Receiver {
        void receive(Octets datagram, InetSocketAddress sender);

        /**
         * A socket that receives in batches first offers each datagram where it lies, which saves copying it.
         *
         * @param buffer big-endian, and valid only during the call
         * @return false to get the datagram through {@link #receive} instead
         */
        default boolean receiveInPlace(ByteBuffer buffer, int at, int length) {
            return false;
        }

        /** Follows each batch that was offered in place, before the socket waits for more. */
        default void afterBatch() {}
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
