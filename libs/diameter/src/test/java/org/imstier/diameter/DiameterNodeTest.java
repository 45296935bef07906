package org.imstier.diameter;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.ServerSocket;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.af.AfRoute;
import org.imstier.diameter.af.SessionTerminationRequest;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.Neighbour;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.diameter.node.NotSentException;
import org.imstier.diameter.node.PeerAccess;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.diameter.node.Supervision;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Execution(ExecutionMode.CONCURRENT)
class DiameterNodeTest {
    private static final AtomicInteger HOSTS = new AtomicInteger(10);
    private static final int PORT = 13868;
    private static final DiameterIdentity SERVER = new DiameterIdentity("server.ims.test");
    private static final DiameterIdentity CLIENT = new DiameterIdentity("client.ims.test");

    /** The tests mostly wait, and so run side by side, each at an address of its own. */
    private final IpAddress host = IpAddress.of("127.0.9." + HOSTS.incrementAndGet());

    private final List<DiameterNode> nodes = new ArrayList<>();

    @AfterEach
    void close() {
        nodes.forEach(DiameterNode::close);
    }

    @Test
    void requestsGoBothWaysOverOneConnection() throws Exception {
        DiameterNode server =
                server((request, peer) -> failedFuture(new DiameterException(Result.TOO_BUSY, "busy for " + peer)));
        DiameterNode client = client();
        await().until(() -> client.isOpen(SERVER) && server.isOpen(CLIENT));

        DiameterMessage refusal = client.send(SERVER, request(client)).get(5, TimeUnit.SECONDS);

        assertThatThrownBy(refusal::requireSuccess).hasMessage("busy for client.ims.test");
        assertThat(refusal.header().flags()).isEqualTo(0x60);
        assertThat(server.send(CLIENT, request(server)).get(5, TimeUnit.SECONDS).result())
                .isEqualTo(Result.SUCCESS);
    }

    @Test
    void aLostLinkFailsItsRequestsAndComesBackUnaided() {
        DiameterNode client = client();
        assertThatThrownBy(client.send(SERVER, request(client))::join).hasCauseInstanceOf(NotSentException.class);
        DiameterNode silent = server((request, peer) -> new CompletableFuture<>());
        await().until(() -> client.isOpen(SERVER));
        CompletableFuture<DiameterMessage> pending = client.send(SERVER, request(client));

        nodes.remove(silent);
        silent.close();
        assertThatThrownBy(() -> pending.get(5, TimeUnit.SECONDS)).hasCauseInstanceOf(IOException.class);

        DiameterNode restarted = server((request, peer) -> new CompletableFuture<>());
        await().until(() -> client.isOpen(SERVER) && restarted.isOpen(CLIENT));
    }

    @Test
    void aNodeThatConnectsToAPeerOfAnotherServedRealmEndsUpInThatRealm() {
        Origin smf = new Origin(SERVER, new DiameterIdentity("localdomain"));
        List<DiameterIdentity> seen = new CopyOnWriteArrayList<>();
        start(new NodeConfiguration(smf, host, PORT, List.of()), new RequestHandler() {
            @Override
            public CompletableFuture<DiameterMessage> handle(DiameterMessage request, DiameterIdentity peer) {
                return new CompletableFuture<>();
            }

            @Override
            public void onOpen(Neighbour neighbour) {
                seen.add(neighbour.origin().realm());
            }
        });
        DiameterNode master = start(
                new NodeConfiguration(
                        origin(CLIENT),
                        host,
                        null,
                        List.of(new NodeConfiguration.Peer(SERVER, host.toString(), PORT)),
                        NodeConfiguration.TIER_APPLICATIONS,
                        Supervision.DEFAULT,
                        PeerAccess.OPEN,
                        Set.of(smf.realm())),
                (request, peer) -> new CompletableFuture<>());

        await().until(() -> master.isOpen(SERVER));

        assertThat(seen).last().isEqualTo(smf.realm());
    }

    @Test
    void aPortInUseStopsTheStart() throws IOException {
        try (ServerSocket squatter = new ServerSocket(PORT, 1, host.toInetAddress())) {
            assertThatThrownBy(() -> server((request, peer) -> new CompletableFuture<>()))
                    .hasMessageContaining("cannot listen on TCP " + host + ":" + squatter.getLocalPort());
        }
    }

    private DiameterNode server(RequestHandler handler) {
        return start(new NodeConfiguration(origin(SERVER), host, PORT, List.of()), handler);
    }

    private DiameterNode client() {
        return start(
                new NodeConfiguration(
                        origin(CLIENT), host, null, List.of(new NodeConfiguration.Peer(SERVER, host.toString(), PORT))),
                (request, peer) -> completedFuture(request.answer(origin(CLIENT), Result.SUCCESS, Avps.NONE)));
    }

    private DiameterNode start(NodeConfiguration configuration, RequestHandler handler) {
        DiameterNode node = new DiameterNode(configuration, Clock.systemUTC());
        nodes.add(node);
        node.start(handler);
        return node;
    }

    private static DiameterMessage request(DiameterNode node) {
        return new SessionTerminationRequest(node.newSessionId()).toMessage(AfRoute.gq(node.origin()));
    }

    private static Origin origin(DiameterIdentity node) {
        return new Origin(node, new DiameterIdentity("ims.test"));
    }
}
