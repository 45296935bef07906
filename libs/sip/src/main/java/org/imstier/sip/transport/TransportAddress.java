package org.imstier.sip.transport;

import io.netty.channel.socket.SocketProtocolFamily;
import java.net.InetSocketAddress;
import java.util.Optional;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.Transport;
import org.jspecify.annotations.Nullable;

/**
 * One end of a hop, as packets have it.
 *
 * @param protection null without IPsec
 */
public record TransportAddress(
        Transport transport,
        IpAddress address,
        int port,
        @Nullable Protection protection) {
    public TransportAddress(Transport transport, IpAddress address, int port) {
        this(transport, address, port, null);
    }

    /** Empty for a peer that is known only by name. */
    public static Optional<TransportAddress> of(SipPeer peer) {
        return IpAddress.tryParse(peer.host())
                .map(address -> new TransportAddress(peer.transport(), address, peer.port()));
    }

    static TransportAddress of(Transport transport, InetSocketAddress socket) {
        return new TransportAddress(transport, IpAddress.of(socket.getAddress()), socket.getPort());
    }

    public TransportAddress withPort(int other) {
        return new TransportAddress(transport, address, other, protection);
    }

    public TransportAddress over(Transport other) {
        return new TransportAddress(other, address, port, protection);
    }

    public boolean isProtected() {
        return protection != null;
    }

    SocketProtocolFamily family() {
        return address.isV4() ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
    }

    InetSocketAddress socket() {
        return address.withPort(port);
    }

    @Override
    public String toString() {
        return transport.parameter() + ":" + address.toUriHost() + ":" + port + (isProtected() ? " over IPsec" : "");
    }
}
