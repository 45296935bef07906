package org.imstier.lab.bench;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.AfRoute;
import org.imstier.diameter.af.SessionTerminationRequest;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.common.AccessType;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.GxFeatures;
import org.imstier.diameter.gx.SessionReport;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.lab.load.Load;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.stack.StackOptions;
import org.imstier.lab.support.LabException;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.operator.DefaultBearer;

/** An Rx AAR and an STR, each with its RAR to a standard gateway, through the master, the PDFs and Redis. */
final class PolicyBench {
    private static final int UES = 2_000;
    private static final int REQUESTS_PER_CALL = 4;
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final IpAddress FAR_END = IpAddress.of("192.0.2.1");

    private final Testbed testbed;
    private final Queue<BenchUe> idle = new ConcurrentLinkedQueue<>();
    private final Map<SessionId, CompletableFuture<Boolean>> awaitingRules = new ConcurrentHashMap<>();

    private record BenchUe(UeIdentification ue, SessionId gatewaySession, ServiceInformation media) {}

    PolicyBench(Testbed testbed) {
        this.testbed = testbed;
    }

    void run(BenchOptions options, Report report) {
        testbed.up(StackOptions.DEFAULT, "redis", "token", "master", "pdf-1", "pdf-2");
        try (DiameterNode af = connect("af");
                DiameterNode gateway = connect("pgw")) {
            Load.times(UES, number -> attach(gateway, number));
            Load.Job call = (number, answered) -> call(af, answered);
            report.add(
                    "warmUpRequestsPerSecond",
                    REQUESTS_PER_CALL * Load.saturating(options.warmUp(), call).perSecond());
            report.add("offeredRequestsPerSecond", options.rateOr(5_000));
            for (int round = 0; round < options.rounds; round++) {
                Testbed.Measured<Load.Result> measured = testbed.measure(
                        () -> Load.at(options.rateOr(5_000) / REQUESTS_PER_CALL, options.round(), call));
                report.add(measured.result());
                measured.report(
                        report, "Request", REQUESTS_PER_CALL * measured.result().completed());
            }
            report.add(
                    "saturatedRequestsPerSecond",
                    REQUESTS_PER_CALL
                            * Load.saturating(options.round(), call).required().perSecond());
        }
        report.note(
                "A call is four requests: AAR, RAR, STR, RAR. The latency is from an AAR or STR until both its answer and its RAR have come.");
    }

    private DiameterNode connect(String name) {
        return PolicyPeers.connect(
                name,
                testbed.clock(),
                request -> Optional.ofNullable(awaitingRules.remove(request.sessionId()))
                        .ifPresent(rules -> rules.complete(true)));
    }

    private CompletableFuture<?> attach(DiameterNode gateway, int number) {
        IpAddress address = IpAddress.of("10.45." + number / 250 + "." + (1 + number % 250));
        UeIdentification ue =
                new UeIdentification(UeAddress.of(address), new Imsi("00101" + (1_000_000_000 + number)), null, null);
        ServiceInformation media = PolicyPeers.call(Audio.amr(address, 5000), Audio.amr(FAR_END, 6000));
        BenchUe subscriber = new BenchUe(ue, gateway.newSessionId(), media);
        SessionReport standard = new SessionReport(
                AccessType.GPRS, true, List.of(GxFeatures.STANDARD), DefaultBearer.UNKNOWN, List.of(), List.of());
        return PolicyPeers.send(
                        gateway,
                        new CreditControlRequest(
                                        subscriber.gatewaySession(),
                                        CreditControlRequest.Type.INITIAL,
                                        0,
                                        ue,
                                        new Apn("ims"),
                                        null,
                                        standard)
                                .toMessage(gateway.origin()))
                .thenRun(() -> idle.add(subscriber));
    }

    private CompletableFuture<?> call(DiameterNode af, Runnable answered) {
        BenchUe subscriber =
                Optional.ofNullable(idle.poll()).orElseThrow(() -> new LabException("every UE is in a call"));
        AfRoute route = new AfRoute(AfInterface.RX, af.origin(), PolicyPeers.REALM);
        SessionId session = af.newSessionId();
        DiameterMessage opening = new AaRequest(session, subscriber.ue(), subscriber.media(), AaRequest.Standing.FINAL)
                .toInitialMessage(route, null, List.of());
        return withRules(af, subscriber, opening)
                .thenRun(answered)
                .thenCompose(
                        installed -> withRules(af, subscriber, new SessionTerminationRequest(session).toMessage(route)))
                .thenRun(answered)
                .orTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS)
                .whenComplete((done, failure) -> idle.add(subscriber));
    }

    private CompletableFuture<?> withRules(DiameterNode af, BenchUe subscriber, DiameterMessage request) {
        CompletableFuture<Boolean> rules = new CompletableFuture<>();
        awaitingRules.put(subscriber.gatewaySession(), rules);
        return PolicyPeers.send(af, request).thenCompose(answer -> rules);
    }
}
