package org.imstier.system.support;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.util.Arrays;
import org.imstier.common.net.IpAddress;

/** A UDP socket for tests that write their own octets, and so owe nothing to our codecs. */
public final class RawUdp implements AutoCloseable {
    private final DatagramSocket socket;
    private final InetSocketAddress peer;

    public RawUdp(String local, String peer, int peerPort) throws SocketException {
        this(IpAddress.of(local).withPort(0), peer, peerPort);
    }

    public RawUdp(InetSocketAddress local, String peer, int peerPort) throws SocketException {
        this.socket = new DatagramSocket(local);
        this.peer = IpAddress.of(peer).withPort(peerPort);
        socket.setSoTimeout(10_000);
    }

    public int port() {
        return socket.getLocalPort();
    }

    public void send(byte[] datagram) throws IOException {
        socket.send(new DatagramPacket(datagram, datagram.length, peer));
    }

    public byte[] receive() throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[65_535], 65_535);
        socket.receive(packet);
        return Arrays.copyOf(packet.getData(), packet.getLength());
    }

    @Override
    public void close() {
        socket.close();
    }
}
