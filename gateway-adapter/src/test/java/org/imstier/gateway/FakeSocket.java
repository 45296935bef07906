package org.imstier.gateway;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.BiConsumer;
import org.imstier.common.data.Octets;
import org.imstier.gtp.path.Datagrams;

/** A socket whose far end is the test. */
final class FakeSocket implements Datagrams {
    private final BiConsumer<Octets, InetSocketAddress> network;
    private Datagrams.Receiver receiver;

    FakeSocket(BiConsumer<Octets, InetSocketAddress> network) {
        this.network = network;
    }

    void arrive(Octets datagram, InetSocketAddress sender) {
        receiver.receive(datagram, sender);
    }

    /** @return how many the receiver has taken in place */
    int arriveTogether(List<Octets> datagrams, InetSocketAddress sender) {
        int inPlace = 0;
        for (Octets datagram : datagrams) {
            if (receiver.receiveInPlace(datagram.asByteBuffer(), 0, datagram.length())) {
                inPlace++;
            } else {
                receiver.receive(datagram, sender);
            }
        }
        receiver.afterBatch();
        return inPlace;
    }

    @Override
    public void open(Datagrams.Receiver given) {
        receiver = given;
    }

    @Override
    public void send(Octets datagram, InetSocketAddress to) {
        network.accept(datagram, to);
    }

    @Override
    public void close() {}
}
