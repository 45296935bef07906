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
    private static final DiameterIdentity MASTER = new DiameterIdentity("master.ims.test");

    private PolicyPeers() {}

    /** @param onRequest is called for each request, all of which succeed */
    static DiameterNode connect(String name, Clock clock, Consumer<DiameterMessage> onRequest) {
        Origin origin = new Origin(new DiameterIdentity(name + ".bench.test"), REALM);
        DiameterNode node = new DiameterNode(
                new NodeConfiguration(
                        origin,
                        IpAddress.of("127.0.0.1"),
                        null,
                        List.of(new NodeConfiguration.Peer(MASTER, "127.0.0.1", StackOptions.DIAMETER_PORT))),
                clock);
        node.start((request, peer) -> {
            onRequest.accept(request);
            return completedFuture(request.answer(origin, Result.SUCCESS, Avps.NONE));
        });
        Polling.untilTrue("the link of " + name, () -> node.isOpen(MASTER));
        return node;
    }

    static CompletableFuture<Avps> send(DiameterNode node, DiameterMessage request) {
        return node.send(MASTER, request).thenApply(DiameterMessage::requireSuccess);
    }

    /** An answered call with open gates. */
    static ServiceInformation call(Audio ue, Audio farEnd) {
        return new Exchange(Party.UE, ue.toSdp(), farEnd.toSdp())
                .toServiceInformation(ue.address(), List.of(1), FlowStatus.ENABLED, null);
    }
}
