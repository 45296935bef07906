package org.imstier.gateway.tun;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    void aLastingErrorPausesTheReaderWhichGoesOnWhenItHasPassed() throws Exception {
        InetSocketAddress address = new InetSocketAddress("127.0.0.77", 42_154);
        NativeLibrary c = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME);
        BlockingQueue<Thread> readers = new LinkedBlockingQueue<>();
        try (DatagramSocket peer = new DatagramSocket(0, address.getAddress());
                BatchingSocket socket = new BatchingSocket(address, any -> true)) {
            socket.open((datagram, sender) -> readers.add(Thread.currentThread()));
            peer.send(new DatagramPacket(new byte[1], 1, address));
            Thread reader = readers.poll(5, TimeUnit.SECONDS);
            Object descriptor = assertThat(socket).extracting("descriptor").actual();
            int real = c.getFunction("dup").invokeInt(new Object[] {descriptor});
            int noSocket = LibC.open("/dev/null", 0);

            // From here each receive fails with ENOTSOCK. The datagram ends the one that is waiting.
            c.getFunction("dup2").invokeInt(new Object[] {noSocket, descriptor});
            peer.send(new DatagramPacket(new byte[1], 1, address));
            await().atMost(Duration.ofSeconds(3)).until(() -> reader.getState() == Thread.State.TIMED_WAITING);

            c.getFunction("dup2").invokeInt(new Object[] {real, descriptor});
            LibC.close(real);
            LibC.close(noSocket);
            readers.clear();
            peer.send(new DatagramPacket(new byte[1], 1, address));
            assertThat(readers.poll(5, TimeUnit.SECONDS)).isSameAs(reader);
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

    @Test
    void queuedDatagramsReachTheirPeersWholeAndInOrderThoughOneOfThemCannotBeSent() throws IOException {
        InetSocketAddress address = new InetSocketAddress("127.0.0.77", 42_155);
        Random random = new Random(1);
        // Runs of equal lengths that are short, long, and longer than a batch.
        List<Octets> sent = Stream.of(
                        Collections.nCopies(3, 10),
                        Collections.nCopies(9, 200),
                        Collections.nCopies(7, 0),
                        Collections.nCopies(1, 201),
                        Collections.nCopies(40, 200))
                .flatMap(List::stream)
                .map(length -> Octets.random(length, random))
                .toList();
        try (BatchingSocket socket = new BatchingSocket(address, peer -> true);
                DatagramSocket peer = new DatagramSocket(0, address.getAddress());
                DatagramSocket other = new DatagramSocket(0, address.getAddress())) {
            socket.open((datagram, sender) -> {});
            InetSocketAddress to = (InetSocketAddress) peer.getLocalSocketAddress();
            Octets ofOther = Octets.random(200, random);
            for (int i = 0; i < sent.size(); i++) {
                socket.enqueue(sent.get(i), to, 0);
                if (i == 1) {
                    socket.enqueue(Octets.owning(new byte[65_535]), to, 0);
                }
                if (i == 40) {
                    socket.enqueue(ofOther, (InetSocketAddress) other.getLocalSocketAddress(), 0);
                }
            }
            socket.flush();

            for (Octets datagram : sent) {
                assertThat(receive(peer)).isEqualTo(datagram);
            }
            assertThat(receive(other)).isEqualTo(ofOther);
        }
    }

    private static Octets receive(DatagramSocket socket) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[65_535], 65_535);
        socket.setSoTimeout(5_000);
        socket.receive(packet);
        return Octets.owning(Arrays.copyOf(packet.getData(), packet.getLength()));
    }
}
