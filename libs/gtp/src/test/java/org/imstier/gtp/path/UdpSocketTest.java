package org.imstier.gtp.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.netty.channel.EventLoop;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.imstier.common.concurrent.EventLoops;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.junit.jupiter.api.Test;

class UdpSocketTest {
    private static final InetSocketAddress ADDRESS = IpAddress.of("127.0.9.4").withPort(12123);

    @Test
    void aSocketThatIsClosedWhileBusyFreesItsPortAtOnce() throws InterruptedException {
        for (int round = 0; round < 300; round++) {
            CountDownLatch receiving = new CountDownLatch(1);
            try (UdpSocket socket = new UdpSocket(ADDRESS)) {
                socket.open((datagram, sender) -> receiving.countDown());
                socket.send(Octets.of(0), ADDRESS);
                assertThat(receiving.await(10, TimeUnit.SECONDS)).isTrue();
                for (int i = 0; i < 20; i++) {
                    socket.send(Octets.of(i), ADDRESS);
                }
            }
        }
    }

    @Test
    void datagramsThatAreReadInOneTurnStayWholeAndApart() {
        Random random = new Random(1);
        List<Octets> sent = IntStream.of(1, 0, 1_500, 60_000, 9, 30_000, 200, 200)
                .mapToObj(length -> Octets.random(length, random))
                .toList();
        List<Octets> received = new CopyOnWriteArrayList<>();
        EventLoop loop = EventLoops.named("test");
        try (UdpSocket socket = new UdpSocket(ADDRESS, peer -> true, loop)) {
            socket.open((datagram, sender) -> received.add(datagram));

            loop.execute(() -> sent.forEach(datagram -> socket.send(datagram, ADDRESS)));

            await().untilAsserted(() -> assertThat(received).isEqualTo(sent));
        } finally {
            EventLoops.stop(loop);
        }
    }
}
