package org.imstier.gtp.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.channel.embedded.EmbeddedChannel;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Nsapi;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.tunnel.DeleteRequest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** On a socket and a clock that the test drives. */
class ControlEndpointTest {
    private static final IpAddress PEER = IpAddress.of("192.0.2.2");
    private static final Duration T3 = Duration.ofMillis(700);
    private static final GtpMessage DELETE = new DeleteRequest(new Nsapi(5), true).toMessage(new Teid(1));
    private static final GtpMessage DELETED = GtpMessage.responseTo(DELETE.type(), new Teid(2), Cause.REQUEST_ACCEPTED);

    private final EmbeddedChannel loop = new EmbeddedChannel();
    private final List<CompletableFuture<Optional<GtpMessage>>> handled = new ArrayList<>();
    private final List<Octets> sent = new ArrayList<>();
    private Instant now = Instant.EPOCH;
    private Datagrams.Receiver receiver;
    private ControlEndpoint endpoint;

    @BeforeEach
    void open() {
        loop.freezeTime();
        Datagrams socket = new Datagrams() {
            @Override
            public void open(Datagrams.Receiver given) {
                receiver = given;
            }

            @Override
            public void send(Octets datagram, InetSocketAddress to) {
                if (IpAddress.of(to.getAddress()).equals(PEER)) {
                    sent.add(datagram);
                }
            }

            @Override
            public void close() {}
        };
        endpoint = new ControlEndpoint(
                socket,
                PathSettings.of(new Retransmission(T3, 3)),
                9,
                new Scheduler(loop.eventLoop()),
                ((InstantSource) () -> now).withZone(ZoneOffset.UTC));
        endpoint.open(
                (request, deadline) -> {
                    CompletableFuture<Optional<GtpMessage>> response = new CompletableFuture<>();
                    handled.add(response);
                    return response;
                },
                Map.of());
    }

    @Test
    void aRepeatIsHandledOnceWhileItIsPendingAndAfterwards() {
        receive(DELETE.encode(7));
        receive(DELETE.encode(7));
        receive(Octets.fromHex("320100040000000000080000"));
        handled.get(0).complete(Optional.of(DELETED));
        receive(DELETE.encode(7));

        assertThat(sent)
                .containsExactly(Octets.fromHex("3202000600000000000800000e09"), DELETED.encode(7), DELETED.encode(7));
        assertThat(handled).hasSize(1);
    }

    @Test
    void theSameOctetsAreANewRequestOnceTheSenderMustHaveGivenUp() {
        receive(DELETE.encode(7));
        handled.get(0).complete(Optional.of(DELETED));

        pass(Duration.ofSeconds(3));
        receive(DELETE.encode(7));

        assertThat(handled).hasSize(2);
    }

    @Test
    void anIdleEndpointLetsGoOfItsOldResponses() {
        receive(DELETE.encode(7));
        handled.get(0).complete(Optional.of(DELETED));
        assertThat(endpoint)
                .extracting("incoming.exchanges", InstanceOfAssertFactories.MAP)
                .hasSize(1);

        pass(PathSettings.LONGEST_WAIT.plusSeconds(5));

        assertThat(endpoint)
                .extracting("incoming.exchanges", InstanceOfAssertFactories.MAP)
                .hasSize(0);
    }

    @Test
    void aRequestIsRepeatedUntilItIsAnswered() {
        CompletableFuture<GtpMessage> response = endpoint.request(DELETE, PEER);
        pass(T3);
        receive(GtpMessage.responseTo(DELETE.type(), Teid.NONE, Cause.NON_EXISTENT)
                .encode(sequenceOf(0) ^ 1));
        receive(DELETED.encode(sequenceOf(0)));
        pass(T3);

        assertThat(response).isCompletedWithValue(DELETED);
        assertThat(sent).hasSize(2).containsOnly(sent.get(0));
    }

    @Test
    void aSilentPeerGetsN3Attempts() {
        CompletableFuture<GtpMessage> response = endpoint.request(DELETE, PEER);
        pass(T3.multipliedBy(5));

        assertThatThrownBy(() -> response.getNow(null)).hasCauseInstanceOf(TimeoutException.class);
        assertThat(sent).hasSize(3).containsOnly(sent.get(0));
    }

    @Test
    void requestsToOnePeerUseUpNoNumbersOfAnother() {
        List<CompletableFuture<GtpMessage>> unanswered = List.of(
                endpoint.request(DELETE, PEER),
                endpoint.request(DELETE, IpAddress.of("192.0.2.3")),
                endpoint.request(DELETE, PEER));

        assertThat(sequenceOf(1)).isEqualTo((sequenceOf(0) + 1) & 0xFFFF);
        assertThat(unanswered).noneMatch(CompletableFuture::isDone);
    }

    private int sequenceOf(int index) {
        return GtpPacket.decode(sent.get(index)).orElseThrow().sequence();
    }

    private void receive(Octets datagram) {
        receiver.receive(datagram, PEER.withPort(ControlEndpoint.PORT));
    }

    private void pass(Duration time) {
        for (Instant end = now.plus(time); now.isBefore(end); loop.runPendingTasks()) {
            now = now.plusMillis(100);
            loop.advanceTimeBy(100, TimeUnit.MILLISECONDS);
        }
    }
}
