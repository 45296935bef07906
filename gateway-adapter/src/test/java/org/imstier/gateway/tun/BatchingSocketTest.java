package org.imstier.gateway.tun;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.imstier.common.data.Octets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against the JDK's sockets. */
@EnabledOnOs(OS.LINUX)
class BatchingSocketTest {
    private static final InetSocketAddress ADDRESS = new InetSocketAddress("127.0.0.77", 42_152);

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.78", "::1"})
    void datagramsOfAnySizeComeWholeAndInOrderAndCanBeAnswered(String host) throws IOException {
        InetSocketAddress address = new InetSocketAddress(host, 42_153);
        assumeTrue(
                host.contains(".") || NetworkInterface.getByInetAddress(address.getAddress()) != null,
                "there is no IPv6");
        Random random = new Random(1);
        List<Octets> sent = IntStream.concat(IntStream.of(65_000, 0, 1_500), IntStream.range(1, 50))
                .mapToObj(length -> Octets.random(length, random))
                .toList();
        try (BatchingSocket echo = new BatchingSocket(address, peer -> true);
                DatagramSocket peer = new DatagramSocket(0, address.getAddress())) {
            echo.open((datagram, sender) -> echo.send(datagram, sender, datagram.length() % 64));
            peer.setSoTimeout(5_000);

            for (Octets datagram : sent) {
                peer.send(new DatagramPacket(datagram.toByteArray(), datagram.length(), address));
            }

            for (Octets datagram : sent) {
                DatagramPacket back = new DatagramPacket(new byte[65_535], 65_535);
                peer.receive(back);
                assertThat(back.getSocketAddress()).isEqualTo(address);
                assertThat(Arrays.copyOf(back.getData(), back.getLength())).isEqualTo(datagram.toByteArray());
            }
        }
    }

    @Test
    void itHoldsItsPortUntilItIsClosedAndHearsOnlyAllowedPeers() throws IOException {
        List<Octets> received = new CopyOnWriteArrayList<>();
        try (DatagramSocket friend = new DatagramSocket(0, ADDRESS.getAddress());
                DatagramSocket stranger = new DatagramSocket(0, ADDRESS.getAddress());
                BatchingSocket socket = new BatchingSocket(ADDRESS, friend.getLocalSocketAddress()::equals)) {
            socket.open((datagram, sender) -> received.add(datagram));
            stranger.send(new DatagramPacket(new byte[] {1}, 1, ADDRESS));
            friend.send(new DatagramPacket(new byte[] {2}, 1, ADDRESS));

            await().untilAsserted(() -> assertThat(received).containsExactly(Octets.of(2)));
            assertThatThrownBy(() -> new BatchingSocket(ADDRESS, peer -> true).open((datagram, sender) -> {}))
                    .isInstanceOf(UncheckedIOException.class)
                    .hasMessageStartingWith("cannot listen on UDP 127.0.0.77:42152");
        }
        await().ignoreExceptions().untilAsserted(() -> new DatagramSocket(ADDRESS).close());
    }
}
