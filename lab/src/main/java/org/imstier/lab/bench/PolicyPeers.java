package org.imstier.lab.bench;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.stack.StackOptions;
import org.imstier.lab.support.Polling;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.sdp.Exchange;
import org.imstier.policy.sdp.Party;

/** The master's Diameter clients in a benchmark. */
final class PolicyPeers {
    static final DiameterIdentity REALM = new DiameterIdentity("ims.test");
    static final NodeConfiguration.Peer MASTER = new NodeConfiguration.Peer(
            new DiameterIdentity("master.ims.test"), "127.0.0.1", StackOptions.DIAMETER_PORT);

    private PolicyPeers() {}

    /** @param onRequest is called for each request, all of which succeed */
    static DiameterNode connect(String name, Clock clock, Consumer<DiameterMessage> onRequest) {
        DiameterNode node = new DiameterNode(configuration(name, MASTER), clock);
        start(node, MASTER.identity(), onRequest);
        return node;
    }

    static NodeConfiguration configuration(String name, NodeConfiguration.Peer server) {
        Origin origin = new Origin(new DiameterIdentity(name + ".bench.test"), REALM);
        return new NodeConfiguration(origin, IpAddress.of("127.0.0.1"), null, List.of(server));
    }

    /** Returns when the link to the server is open. */
    static void start(DiameterNode node, DiameterIdentity server, Consumer<DiameterMessage> onRequest) {
        node.start((request, peer) -> {
            onRequest.accept(request);
            return completedFuture(request.answer(node.origin(), Result.SUCCESS, Avps.NONE));
        });
        Polling.untilTrue("the link of " + node.origin().host() + " to " + server, () -> node.isOpen(server));
    }

    static CompletableFuture<Avps> send(DiameterNode node, DiameterMessage request) {
        return node.send(MASTER.identity(), request).thenApply(DiameterMessage::requireSuccess);
    }

    /** An answered call with open gates. */
    static ServiceInformation call(Audio ue, Audio farEnd) {
        return new Exchange(Party.UE, ue.toSdp(), farEnd.toSdp())
                .toServiceInformation(ue.address(), List.of(1), FlowStatus.ENABLED, null);
    }
}
