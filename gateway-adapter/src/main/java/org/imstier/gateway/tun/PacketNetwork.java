package org.imstier.gateway.tun;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.imstier.common.data.Octets;

/** The gateway's end of an APN's packet network: Gi. */
public interface PacketNetwork {
    /** Learns what has become of a packet that was queued. */
    interface Outcome {
        void onWritten(int octets, boolean taken);
    }

    /**
     * Gives each packet from the network to {@code receiver}, on a thread of its own.
     *
     * @param afterTurn runs after the packets that have come together
     */
    void start(Consumer<Octets> receiver, Runnable afterTurn);

    /**
     * Sends at once, ahead of what is queued.
     *
     * @return false if the network has not taken it, as when the device is down
     */
    boolean send(Octets packet);

    /** Copies a packet, and sends it with the next {@link #flush} at the latest. Only one thread may use these two. */
    void enqueue(ByteBuffer buffer, int at, int length, Outcome outcome);

    void flush();
}
