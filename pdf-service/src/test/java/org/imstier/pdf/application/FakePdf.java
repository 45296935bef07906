package org.imstier.pdf.application;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.netty.channel.embedded.EmbeddedChannel;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.Workers;
import org.imstier.common.id.Apn;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.application.port.Notifiers;
import org.imstier.pdf.application.port.Transition;
import org.imstier.pdf.domain.UeNames;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.pdf.domain.af.CallGroup;
import org.imstier.pdf.domain.procedure.AdmissionControl;
import org.imstier.pdf.domain.procedure.GatewayRequest;
import org.imstier.pdf.domain.procedure.PeerAnswer;
import org.imstier.pdf.domain.procedure.Scenario;
import org.imstier.pdf.domain.rules.RuleProvisioning;
import org.imstier.pdf.domain.session.ProvisioningMode;
import org.imstier.policy.gateway.GatewayProfile;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.operator.DefaultBearer;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinRequest;

/**
 * The real application layer and domain on a {@link FakeWorld}. Its loop runs, and its time passes, only when a test
 * says so.
 */
final class FakePdf {
    static final Duration TIMEOUT = Duration.ofSeconds(4);
    static final SessionId GX = new SessionId("gx");

    final FakeWorld world = new FakeWorld();
    final AfSessions calls;
    final GatewaySessions gateways;
    final Audit audit;
    final Subscribers subscribers;
    Instant now = Instant.EPOCH;
    private final EmbeddedChannel loop = new EmbeddedChannel();

    FakePdf() {
        loop.freezeTime();
        Scheduler scheduler = new Scheduler(loop.eventLoop());
        InstantSource time = () -> now;
        Clock clock = time.withZone(ZoneOffset.UTC);
        Scenario tokens = new Scenario("");
        Notifiers notifiers = new Notifiers(world, mode -> world);
        subscribers = new Subscribers(
                new Subscribers.ThisPdf(FakeWorld.HERE, TIMEOUT),
                world,
                world.pins,
                () -> tokens.policy,
                new PeerRequests(notifiers, world.pins, world.trace, clock),
                Workers.of(1, loop.eventLoop()),
                scheduler,
                clock);
        subscribers.start();
        calls = new AfSessions(
                subscribers,
                new AdmissionControl(() -> tokens.policy, new Apn("ims"), tokens),
                world,
                world.trace,
                clock);
        gateways = new GatewaySessions(subscribers, world.pins, () -> tokens.policy, tokens, world.trace, clock);
        audit = new Audit(subscribers, world.pins, notifiers, world.trace, scheduler, Duration.ofHours(1));
    }

    @CanIgnoreReturnValue
    CompletableFuture<?> attach(SessionId id, GatewayProfile profile, UeNames ue) {
        return run(gateways.establish(
                new GatewayRequest.Establishment(
                        id,
                        Scenario.NODE,
                        ProvisioningMode.RULE_PER_FLOW,
                        profile,
                        ue,
                        new Apn("ims"),
                        new GatewayRequest.AccessReport(Scenario.EPS, true, DefaultBearer.UNKNOWN),
                        List.of(),
                        null),
                PinRequest.of(Holder.gatewaySession(id), ue.aliases())));
    }

    /** Asks for a call, as a master would after it has claimed the pin. */
    @CanIgnoreReturnValue
    CompletableFuture<Transition> call(String id, AfKind kind, CallGroup group, UeNames ue) {
        world.holders.add(Holder.afSession(new SessionId(id)));
        return run(calls.authorize(request(id, kind, group, ue)));
    }

    static AfRequest request(String id, AfKind kind, CallGroup group, UeNames ue) {
        return new AfRequest(
                new SessionId(id),
                kind,
                kind == AfKind.REST ? null : Scenario.NODE,
                ue,
                new ServiceInformation(List.of(Scenario.media(1, MediaType.AUDIO, 38_000))),
                AfRequest.Effect.UPDATES,
                Scenario.ALL_EVENTS,
                null,
                group);
    }

    @CanIgnoreReturnValue
    CompletableFuture<Transition> call(String id) {
        return call(id, AfKind.RX, null, Scenario.UE);
    }

    /** Answers the oldest request that is out, and gives that request. */
    @CanIgnoreReturnValue
    Object answer(PeerAnswer.Status status) {
        FakeWorld.Sent oldest = world.sent.remove();
        oldest.answerWith(status);
        run();
        return oldest.request();
    }

    /** Lets time pass, and then fires the record's timer if it is due. */
    void pass(Duration time) {
        now = now.plus(time);
        loop.advanceTimeBy(time.toNanos(), TimeUnit.NANOSECONDS);
        if (world.stored().dueAt().filter(due -> !due.isAfter(now)).isPresent()) {
            run(world.onDue.apply(FakeWorld.UE));
        }
        run();
    }

    RuleProvisioning.State rarState() {
        return world.stored().requireGatewaySession(GX).provisioning().stateAt(now);
    }

    @CanIgnoreReturnValue
    <T> CompletableFuture<T> run(CompletableFuture<T> work) {
        run();
        return work;
    }

    void run() {
        loop.runPendingTasks();
        loop.runPendingTasks();
    }
}
