package org.imstier.gtp.path;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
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
}
