package org.imstier.lab.bench;

import io.netty.channel.EventLoop;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.Apn;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.monitor.Monitor;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.AfRoute;
import org.imstier.diameter.af.SessionTerminationRequest;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.common.AccessType;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.GxFeatures;
import org.imstier.diameter.gx.SessionReport;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.lab.load.Load;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.support.LabException;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.operator.DefaultBearer;

/** An AF and a standard gateway at one policy server, and their calls: an AAR and an STR, each with its RAR. */
final class PolicyCalls implements AutoCloseable {
    private static final int UES = 4_000;
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final IpAddress FAR_END = IpAddress.of("192.0.2.1");

    /** IP-CAN-Type 3GPP-EPS and RAT-Type EUTRAN. */
    private static final AccessType LTE = new AccessType(5L, 1004L);

    /** Open5GS logs a warning for each of these, which would count against it. */
    private static final List<AvpType> LEFT_OUT = List.of(
            AvpType.threeGpp("AF-Application-Identifier", 504),
            AvpType.threeGpp("Specific-Action", 513),
            AvpType.threeGpp("Rx-Request-Type", 533));

    /** A plain loop: one that waits for more work would add to the latency of both servers alike. */
    private final EventLoop loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory()).next();

    private final Scheduler scheduler = new Scheduler(loop);
    private final Queue<BenchUe> idle = new ConcurrentLinkedQueue<>();
    private final Map<SessionId, CompletableFuture<Boolean>> awaitingRules = new ConcurrentHashMap<>();
    private final DiameterIdentity server;
    private final DiameterNode af;
    private final DiameterNode gateway;

    /** @param request its AAR, apart from the session */
    private record BenchUe(SessionId gatewaySession, Avps request) {}

    /** Connects, and attaches the UEs. */
    PolicyCalls(NodeConfiguration.Peer server, Clock clock) {
        this.server = server.identity();
        this.af = connect("af", server, clock);
        this.gateway = connect("pgw", server, clock);
        Load.times(UES, this::attach);
    }

    /** Calls that last for {@code hold}. A call is answered when both its AAA and its RAR have come. */
    Load.Job lasting(Duration hold) {
        return (number, answered) -> {
            BenchUe ue = Optional.ofNullable(idle.poll()).orElseThrow(() -> new LabException("every UE is in a call"));
            SessionId session = af.newSessionId();
            CompletableFuture<Void> call = withRules(
                            ue,
                            DiameterMessage.request(
                                    Command.RX_AA, session, af.origin(), PolicyPeers.REALM, ue.request()))
                    .thenRun(answered)
                    .thenCompose(installed -> scheduler.pause(hold))
                    .thenCompose(held -> withRules(ue, new SessionTerminationRequest(session).toMessage(route())));
            Scheduler.Timer timeout =
                    scheduler.after(TIMEOUT, () -> call.completeExceptionally(new TimeoutException()));
            return call.whenComplete((done, failure) -> {
                timeout.cancel();
                idle.add(ue);
            });
        };
    }

    @Override
    public void close() {
        af.close();
        gateway.close();
        scheduler.close();
    }

    private DiameterNode connect(String name, NodeConfiguration.Peer peer, Clock clock) {
        DiameterNode node = new DiameterNode(PolicyPeers.configuration(name, peer), Monitor.NONE, loop, clock);
        PolicyPeers.start(
                node,
                peer.identity(),
                request -> Optional.ofNullable(awaitingRules.remove(request.sessionId()))
                        .ifPresent(rules -> rules.complete(true)));
        return node;
    }

    private CompletableFuture<?> attach(int number) {
        IpAddress address = IpAddress.of("10.45." + number / 250 + "." + (1 + number % 250));
        UeIdentification ue =
                new UeIdentification(UeAddress.of(address), new Imsi("00101" + (1_000_000_000 + number)), null, null);
        SessionId session = gateway.newSessionId();
        SessionReport report =
                new SessionReport(LTE, true, List.of(GxFeatures.STANDARD), DefaultBearer.UNKNOWN, List.of(), List.of());
        var request = new CreditControlRequest(
                session, CreditControlRequest.Type.INITIAL, 0, ue, new Apn("ims"), null, report);
        return gateway.send(server, request.toMessage(gateway.origin()))
                .thenApply(DiameterMessage::requireSuccess)
                .thenRun(() -> idle.add(new BenchUe(session, requestOf(address))));
    }

    private Avps requestOf(IpAddress address) {
        ServiceInformation media = PolicyPeers.call(Audio.amr(address, 5000), Audio.amr(FAR_END, 6000));
        UeIdentification ue = new UeIdentification(UeAddress.of(address), null, null, null);
        Avps whole = new AaRequest(af.newSessionId(), ue, media, AaRequest.Standing.FINAL)
                .toInitialMessage(route(), null, List.of())
                .avps();
        List<AvpType> ofTheSession = List.of(
                BaseAvps.SESSION_ID,
                BaseAvps.AUTH_APPLICATION_ID,
                BaseAvps.ORIGIN_HOST,
                BaseAvps.ORIGIN_REALM,
                BaseAvps.DESTINATION_REALM);
        return new Avps(whole.all().stream()
                .filter(avp ->
                        Stream.concat(ofTheSession.stream(), LEFT_OUT.stream()).noneMatch(type -> type.matches(avp)))
                .toList());
    }

    private AfRoute route() {
        return new AfRoute(AfInterface.RX, af.origin(), PolicyPeers.REALM);
    }

    private CompletableFuture<Void> withRules(BenchUe ue, DiameterMessage request) {
        CompletableFuture<Boolean> rules = new CompletableFuture<>();
        awaitingRules.put(ue.gatewaySession(), rules);
        return af.send(server, request)
                .thenApply(DiameterMessage::requireSuccess)
                .thenCompose(answer -> rules.thenAccept(come -> {}));
    }
}
