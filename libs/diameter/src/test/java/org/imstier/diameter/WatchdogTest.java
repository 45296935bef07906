package org.imstier.diameter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.base.Application;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Header;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.diameter.node.PeerAccess;
import org.imstier.diameter.node.Supervision;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The base protocol as a peer that is no more than a socket sees it. */
@Execution(ExecutionMode.CONCURRENT)
class WatchdogTest {
    private static final AtomicInteger HOSTS = new AtomicInteger(10);
    private static final int PORT = 13868;
    private static final DiameterIdentity PEER = new DiameterIdentity("peer.test");
    private static final long STATE_ID = 4711;
    private static final int CER = 257;
    private static final int DWR = 280;
    private static final int DPR = 282;

    /** The tests mostly wait, and so run side by side, each at an address of its own. */
    private final IpAddress host = IpAddress.of("127.0.10." + HOSTS.incrementAndGet());

    private final DiameterNode node = new DiameterNode(
            new NodeConfiguration(
                    new Origin(new DiameterIdentity("node.test"), new DiameterIdentity("test")),
                    host,
                    PORT,
                    List.of(),
                    NodeConfiguration.TIER_APPLICATIONS,
                    new Supervision(Duration.ofMillis(2_200), STATE_ID),
                    PeerAccess.OPEN),
            Clock.systemUTC());

    @BeforeEach
    void start() {
        node.start((request, peer) -> new CompletableFuture<>());
    }

    @AfterEach
    void close() {
        node.close();
    }

    @Test
    void aPeerThatFallsSilentIsProbedAndDroppedAndCanComeBack() throws IOException {
        try (Socket socket = connect()) {
            send(socket, DWR, Avps.NONE);
            List<DiameterMessage> heard = new ArrayList<>();
            assertThatThrownBy(() -> Stream.generate(() -> receive(socket)).forEach(heard::add))
                    .hasCauseInstanceOf(EOFException.class);

            assertThat(heard).map(message -> message.header().commandCode()).containsOnly(DWR);
            assertThat(heard).map(message -> message.header().isRequest()).containsExactly(false, true, true);
            assertThat(heard).map(WatchdogTest::stateIdOf).containsOnly(List.of(STATE_ID));
        }
        await().until(() -> !node.isOpen(PEER));
        await().ignoreExceptions().untilAsserted(() -> connect().close());
    }

    @Test
    void aDisconnectIsAnsweredAndEndsTheLink() throws IOException {
        try (Socket socket = connect()) {
            send(socket, DPR, Avps.of(AvpType.ietf("Disconnect-Cause", 273).of(1)));

            assertThat(receive(socket).result()).isEqualTo(Result.SUCCESS);
            await().until(() -> !node.isOpen(PEER));
        }
    }

    @Test
    void ourOwnCapabilitiesRequestHasTheSameStateIdAndAStopIsAnnounced() throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, host.toInetAddress())) {
            node.connectAlsoTo(List.of(new NodeConfiguration.Peer(PEER, host.toString(), server.getLocalPort())));
            try (Socket socket = server.accept()) {
                socket.setSoTimeout(15_000);
                DiameterMessage cer = receive(socket);
                assertThat(stateIdOf(cer)).containsExactly(STATE_ID);
                socket.getOutputStream()
                        .write(cer.answer(new Origin(PEER, PEER), Result.SUCCESS, Avps.of(BaseAvps.VENDOR_ID.of(0)))
                                .encode()
                                .toByteArray());
                await().until(() -> node.isOpen(PEER));

                node.connectAlsoTo(List.of());

                assertThat(Stream.generate(() -> receive(socket).header().commandCode())
                                .filter(command -> command != DWR)
                                .findFirst())
                        .hasValue(DPR);
            }
        }
    }

    @Test
    void aNodeWithoutAnAddressOfItsOwnAdvertisesThatOfTheConnection() throws IOException {
        try (ServerSocket server = new ServerSocket(0, 1, host.toInetAddress());
                DiameterNode anywhere = new DiameterNode(
                        new NodeConfiguration(
                                new Origin(new DiameterIdentity("anywhere.test"), new DiameterIdentity("test")),
                                IpAddress.of("0.0.0.0"),
                                null,
                                List.of(new NodeConfiguration.Peer(PEER, host.toString(), server.getLocalPort()))),
                        Clock.systemUTC())) {
            anywhere.start((request, peer) -> new CompletableFuture<>());
            try (Socket socket = server.accept()) {
                socket.setSoTimeout(15_000);

                assertThat(receive(socket).avps().each(BaseAvps.HOST_IP_ADDRESS, Avp::address))
                        .containsExactly(IpAddress.of(socket.getInetAddress()));
            }
        }
    }

    /** Like Kamailio, it gives no Host-IP-Address. */
    private Socket connect() throws IOException {
        Socket socket = new Socket(host.toInetAddress(), PORT);
        socket.setSoTimeout(15_000);
        send(socket, CER, Avps.of(BaseAvps.VENDOR_ID.of(0), BaseAvps.AUTH_APPLICATION_ID.of(Application.RX.id())));
        DiameterMessage cea = receive(socket);
        assertThat(cea.result()).isEqualTo(Result.SUCCESS);
        assertThat(stateIdOf(cea)).containsExactly(STATE_ID);
        return socket;
    }

    private static List<Long> stateIdOf(DiameterMessage message) {
        return message.avps().each(BaseAvps.ORIGIN_STATE_ID, Avp::unsigned32);
    }

    private static void send(Socket socket, int command, Avps body) throws IOException {
        Avps avps = Avps.of(BaseAvps.ORIGIN_HOST.of(PEER.name()), BaseAvps.ORIGIN_REALM.of("test"))
                .with(body);
        socket.getOutputStream()
                .write(new DiameterMessage(new Header(0x80, command, 0, 1, 1), avps)
                        .encode()
                        .toByteArray());
    }

    private static DiameterMessage receive(Socket socket) {
        try {
            DataInputStream in = new DataInputStream(socket.getInputStream());
            int first = in.readInt();
            return DiameterMessage.decode(new OctetWriter()
                    .u32(first)
                    .put(Octets.copyOf(in.readNBytes((first & 0xFF_FFFF) - Integer.BYTES)))
                    .toOctets());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
