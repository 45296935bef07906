package org.imstier.lab.stack;

import java.io.IOException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.NetworkChannel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.Optional;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.Transport;

/** A port that a process of the stack listens on. */
record Port(Transport transport, String host, int number) {

    static Port tcp(int number) {
        return new Port(Transport.TCP, "127.0.0.1", number);
    }

    static Port udp(String host, int number) {
        return new Port(Transport.UDP, host, number);
    }

    /** Why it cannot be bound now, if it cannot. */
    Optional<String> bindFailure() {
        try (NetworkChannel channel =
                transport == Transport.TCP ? ServerSocketChannel.open() : DatagramChannel.open()) {
            channel.bind(IpAddress.of(host).withPort(number));
            return Optional.empty();
        } catch (IOException | UnsupportedAddressTypeException e) {
            return Optional.of(Futures.describe(e));
        }
    }

    @Override
    public String toString() {
        return transport + " " + IpAddress.of(host).toUriHost() + ":" + number;
    }
}
