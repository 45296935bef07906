package org.imstier.system.support;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Iterables;
import com.google.common.collect.ObjectArrays;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.af.SessionOptions;
import org.imstier.diameter.base.Application;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.NodeConfiguration;

/**
 * An Rx server that keeps every request, those of calls apart from those of signalling flows, and answers as a test
 * tells it to.
 */
public final class ScriptedPcrf implements AutoCloseable {

    private static final Origin ORIGIN =
            new Origin(new DiameterIdentity("pcrf.epc.test"), new DiameterIdentity("epc.test"));

    private final DiameterNode node = new DiameterNode(
            new NodeConfiguration(ORIGIN, IpAddress.of("127.0.0.8"), 3868, List.of(), Set.of(Application.RX)),
            Clock.systemUTC());
    private final List<DiameterMessage> requests = new CopyOnWriteArrayList<>();
    private final List<DiameterMessage> signalling = new CopyOnWriteArrayList<>();
    private volatile Function<AaRequest, Result> verdict = request -> Result.SUCCESS;

    public ScriptedPcrf() {
        node.start((request, peer) -> {
            boolean ofCall = request.sessionId().signallingFlow().isEmpty();
            (ofCall ? requests : signalling).add(request);
            return completedFuture(request.answer(
                    ORIGIN,
                    ofCall && request.command() == Command.RX_AA
                            ? verdict.apply(AaRequest.read(request))
                            : Result.SUCCESS,
                    Avps.NONE));
        });
    }

    /** A P-CSCF in front of the lab's core that has this as its PCRF. */
    public static ExtraPCscf startClient(String name, String... settings) throws IOException {
        String[] own = {
            "core=sip:127.0.0.1:5070",
            "policy-interface=rx",
            "policy-realm=epc.test",
            "tier.diameter.master.identity=pcrf.epc.test",
            "tier.diameter.master.host=127.0.0.8"
        };
        return new ExtraPCscf(name, ObjectArrays.concat(own, settings, String.class));
    }

    public void judge(Function<AaRequest, Result> changed) {
        verdict = changed;
    }

    public void reset() {
        requests.clear();
        verdict = request -> Result.SUCCESS;
    }

    public List<AaRequest> aars(IpAddress ue) {
        return requests.stream()
                .filter(request -> request.command() == Command.RX_AA)
                .map(AaRequest::read)
                .filter(aar -> UeAddress.of(ue).equals(aar.ue().address()))
                .toList();
    }

    /** How many of the calls' requests have had no Destination-Host. */
    public long unaddressed() {
        return requests.stream()
                .filter(request -> request.avps()
                        .find(BaseAvps.DESTINATION_HOST, Avp::identity)
                        .isEmpty())
                .count();
    }

    public List<SessionId> ended() {
        return sessionsOf(Command.RX_SESSION_TERMINATION);
    }

    /** Checks that so many sessions were opened, and that each has been ended exactly once. */
    public void assertEachEndedOnce(int sessions) {
        await().during(Duration.ofMillis(300))
                .untilAsserted(() -> assertThat(ended())
                        .hasSize(sessions)
                        .doesNotHaveDuplicates()
                        .hasSameElementsAs(sessionsOf(Command.RX_AA)));
    }

    /** Sends an ASR or an RAR in the UE's latest session. */
    public Result push(IpAddress ue, Command command, Avp... avps) {
        return push(Iterables.getLast(aars(ue)).session(), requests.get(0).origin(), command, avps);
    }

    /** The same in the session of the UE's signalling flow. */
    public Result pushSignalling(IpAddress ue, Command command) {
        DiameterMessage opening = signalling.stream()
                .filter(request ->
                        UeAddress.of(ue).equals(AaRequest.ueOf(request).address()))
                .findFirst()
                .orElseThrow();
        return push(opening.sessionId(), opening.origin(), command);
    }

    public long emergencies() {
        return requests.stream()
                .filter(request -> SessionOptions.read(request).emergency())
                .count();
    }

    private Result push(SessionId session, Origin af, Command command, Avp... avps) {
        return node.send(
                        af.host(),
                        DiameterMessage.request(command, session, ORIGIN, af.realm(), Avps.of(avps))
                                .addressedTo(af.host()))
                .orTimeout(10, TimeUnit.SECONDS)
                .join()
                .result();
    }

    @Override
    public void close() {
        node.close();
    }

    private List<SessionId> sessionsOf(Command command) {
        return requests.stream()
                .filter(request -> request.command() == command)
                .map(DiameterMessage::sessionId)
                .toList();
    }
}
