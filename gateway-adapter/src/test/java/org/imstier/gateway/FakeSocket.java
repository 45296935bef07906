package org.imstier.gateway;

import java.net.InetSocketAddress;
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
