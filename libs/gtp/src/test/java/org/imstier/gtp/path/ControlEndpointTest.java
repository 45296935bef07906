package org.imstier.gtp.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ControlEndpointTest {
    private static final InetSocketAddress ADDRESS = IpAddress.of("127.0.9.1").withPort(ControlEndpoint.PORT);
    private static final IpAddress PEER = IpAddress.of("127.0.9.2");
    private static final GtpMessage DELETE = new DeleteRequest(new Nsapi(5), true).toMessage(new Teid(1));
    private static final GtpMessage DELETED = GtpMessage.responseTo(DELETE.type(), new Teid(2), Cause.REQUEST_ACCEPTED);

    private final Scheduler scheduler = new Scheduler("test", 1);
    private final AtomicReference<Instant> now = new AtomicReference<>(Instant.EPOCH);
    private final BlockingQueue<CompletableFuture<Optional<GtpMessage>>> handled = new LinkedBlockingQueue<>();
    private final ControlEndpoint endpoint = new ControlEndpoint(
            new UdpSocket(ADDRESS),
            PathSettings.of(new Retransmission(Duration.ofMillis(700), 3)),
            9,
            scheduler,
            ((InstantSource) now::get).withZone(ZoneOffset.UTC));
    private DatagramSocket peer;

    @BeforeEach
    void open() throws IOException {
        endpoint.open(
                (request, deadline) -> {
                    CompletableFuture<Optional<GtpMessage>> response = new CompletableFuture<>();
                    handled.add(response);
                    return response;
                },
                Map.of());
        peer = new DatagramSocket(PEER.withPort(ControlEndpoint.PORT));
        peer.setSoTimeout(5_000);
    }

    @AfterEach
    void close() {
        peer.close();
        endpoint.close();
        scheduler.close();
    }

    @Test
    void aRepeatIsHandledOnceWhileItIsPendingAndAfterwards() throws Exception {
        send(DELETE.encode(7));
        send(DELETE.encode(7));
        send(Octets.fromHex("320100040000000000080000"));
        assertThat(receive()).hasToString("3202000600000000000800000e09");

        handled.take().complete(Optional.of(DELETED));
        assertThat(receive()).isEqualTo(DELETED.encode(7));
        send(DELETE.encode(7));

        assertThat(receive()).isEqualTo(DELETED.encode(7));
        assertThat(handled).isEmpty();
    }

    @Test
    void theSameOctetsAreANewRequestOnceTheSenderMustHaveGivenUp() throws Exception {
        send(DELETE.encode(7));
        handled.take().complete(Optional.of(DELETED));
        receive();

        now.set(Instant.ofEpochSecond(3));
        send(DELETE.encode(7));

        assertThat(handled.poll(5, TimeUnit.SECONDS)).isNotNull();
    }

    @Test
    void aRequestIsRepeatedUntilItIsAnswered() throws Exception {
        CompletableFuture<GtpMessage> response = endpoint.request(DELETE, PEER);
        Octets first = receive();
        assertThat(receive()).isEqualTo(first);

        int sequence = GtpPacket.decode(first).orElseThrow().sequence();
        send(GtpMessage.responseTo(DELETE.type(), Teid.NONE, Cause.NON_EXISTENT).encode(sequence ^ 1));
        send(DELETED.encode(sequence));

        assertThat(response.get(5, TimeUnit.SECONDS)).isEqualTo(DELETED);
    }

    @Test
    void aSilentPeerGetsN3Attempts() throws Exception {
        CompletableFuture<GtpMessage> response = endpoint.request(DELETE, PEER);

        assertThatThrownBy(response::join).hasCauseInstanceOf(TimeoutException.class);
        assertThat(List.of(receive(), receive())).containsOnly(receive());
        peer.setSoTimeout(100);
        assertThatThrownBy(this::receive).isInstanceOf(SocketTimeoutException.class);
    }

    @Test
    void requestsToOnePeerUseUpNoNumbersOfAnother() throws Exception {
        List<CompletableFuture<GtpMessage>> unanswered = new ArrayList<>();
        unanswered.add(endpoint.request(DELETE, PEER));
        int first = GtpPacket.decode(receive()).orElseThrow().sequence();

        unanswered.add(endpoint.request(DELETE, IpAddress.of("127.0.9.3")));
        unanswered.add(endpoint.request(DELETE, PEER));

        assertThat(GtpPacket.decode(receive()).orElseThrow().sequence()).isEqualTo((first + 1) & 0xFFFF);
        assertThat(unanswered).noneMatch(CompletableFuture::isDone);
    }

    private void send(Octets datagram) throws IOException {
        peer.send(new DatagramPacket(datagram.toByteArray(), datagram.length(), ADDRESS));
    }

    @CanIgnoreReturnValue
    private Octets receive() throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[1500], 1500);
        peer.receive(packet);
        return Octets.copyOf(packet.getData()).slice(0, packet.getLength());
    }
}
