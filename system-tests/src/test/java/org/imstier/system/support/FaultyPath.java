package org.imstier.system.support;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.imstier.common.data.Octets;
import org.imstier.gtp.path.Datagrams;

/** A GSN's socket, behind a network that loses, delays and repeats datagrams. */
public final class FaultyPath implements Datagrams {
    private final Datagrams socket;
    private final Fate fate;

    /** What the network does. */
    public interface Fate {
        /** The delay of each copy that arrives. */
        List<Duration> of(Octets datagram, boolean incoming);
    }

    public FaultyPath(Datagrams socket, Fate fate) {
        this.socket = socket;
        this.fate = fate;
    }

    @Override
    public void open(Datagrams.Receiver receiver) {
        socket.open((datagram, sender) -> carry(datagram, true, () -> receiver.receive(datagram, sender)));
    }

    @Override
    public void send(Octets datagram, InetSocketAddress to) {
        carry(datagram, false, () -> socket.send(datagram, to));
    }

    @Override
    public void close() {
        socket.close();
    }

    private void carry(Octets datagram, boolean incoming, Runnable arrival) {
        fate.of(datagram, incoming)
                .forEach(delay -> CompletableFuture.delayedExecutor(
                                delay.toMillis(), TimeUnit.MILLISECONDS, Runnable::run)
                        .execute(arrival));
    }
}
