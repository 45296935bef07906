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
        CountDownLatch receiving = new CountDownLatch(1);
        for (int round = 0; round < 300; round++) {
            try (UdpSocket socket = new UdpSocket(ADDRESS)) {
                socket.open((datagram, sender) -> receiving.countDown());
                for (int i = 0; i < 20; i++) {
                    socket.send(Octets.of(i), ADDRESS);
                }
            }
        }
        assertThat(receiving.await(1, TimeUnit.SECONDS)).isTrue();
    }
}
