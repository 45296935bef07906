package org.imstier.gateway.push;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.collect.Comparators;
import jakarta.annotation.PostConstruct;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.monitor.Logs;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.retention.AddressRetention;
import org.imstier.gateway.retention.RetainedAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.extension.AddressClaim;
import org.imstier.gtp.extension.Extension;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.tunnel.PduNotification;
import org.imstier.gtp.tunnel.PushMethod;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends PDU Notifications and address grants, by the push method that is set for each SGSN. */
public record PduNotifier(
        IpAddress gateway,
        PushSettings settings,
        ControlEndpoint endpoint,
        AddressRetention retention,
        Scheduler scheduler,
        Clock clock) {
    private static final Logger log = LoggerFactory.getLogger(PduNotifier.class);

    @PostConstruct
    void listen() {
        retention.listen(this::handOver);
    }

    /** Tells an SGSN whose method is HAND_OVER of each change to a retained address. */
    private void handOver(@Nullable RetainedAddress before, @Nullable RetainedAddress after) {
        boolean sameSgsn = before != null && after != null && before.sgsn().equals(after.sgsn());
        if (before != null && !sameSgsn && before.isValidAt(clock.instant())) {
            handOver(before, Duration.ZERO);
        }
        if (after != null && !(before != null && sameSgsn && before.until().equals(after.until()))) {
            handOver(after, after.lifetimeAt(clock.instant()));
        }
    }

    /** Notifies until the push has its result, and gives it one if the attempts run out. */
    void wake(PendingPush push) {
        attempt(push, settings.attempts());
    }

    private void handOver(RetainedAddress retained, Duration lifetime) {
        if (settings.methodOf(retained.sgsn()) == PushMethod.HAND_OVER) {
            Futures.detach(
                    grant(retained, lifetime),
                    failure -> Logs.about(retained.claim(), log.atInfo())
                            .log("Its address was not handed over: {}", Futures.describe(failure)));
        }
    }

    private void attempt(PendingPush push, int attemptsLeft) {
        RetainedAddress target = push.target();
        PushMethod method = settings.methodOf(target.sgsn());
        Consumer<PushResult.Outcome> retryOr = outcome -> {
            if (attemptsLeft > 1 && push.isWaking()) {
                attempt(push, attemptsLeft - 1);
            } else {
                push.decide(PushResult.of(outcome));
            }
        };
        // The first attempt may have failed because the SGSN has missed or lost what it was handed.
        boolean grants =
                method == PushMethod.GRANT || (method == PushMethod.HAND_OVER && attemptsLeft < settings.attempts());
        Duration lifetime = target.lifetimeAt(clock.instant());
        Duration longest = endpoint.settings().waitTime().multipliedBy(2).plus(settings.activationTime());
        Futures.detach(
                retention
                        .markPushed(target, longest)
                        .thenCompose(marked -> grants && push.isWaking()
                                ? grant(
                                        target,
                                        method == PushMethod.GRANT ? Comparators.min(longest, lifetime) : lifetime)
                                : Futures.done())
                        .thenCompose(granted ->
                                push.isWaking() ? notify(push, method) : completedFuture(Cause.REQUEST_ACCEPTED))
                        .thenAccept(cause -> {
                            if (cause.isAcceptance()) {
                                scheduler.after(
                                        settings.activationTime(),
                                        () -> retryOr.accept(PushResult.Outcome.NO_ACTIVATION));
                            } else {
                                push.decide(PushResult.refused(cause));
                            }
                        }),
                failure -> {
                    Logs.about(target.claim(), log.atInfo())
                            .log("The SGSN was not notified: {}", Futures.describe(failure));
                    retryOr.accept(PushResult.Outcome.NO_RESPONSE);
                });
    }

    private CompletableFuture<Cause> notify(PendingPush push, PushMethod method) {
        AddressClaim claim = push.target().claim();
        EndUserAddress address = EndUserAddress.of(List.of(claim.address()));
        PduNotification notification = new PduNotification(
                claim.imsi(),
                claim.apn(),
                method == PushMethod.UPDATE ? address.zeroed() : address,
                new TunnelEnd(gateway, push.teid()));
        return endpoint.request(notification.toMessage(), push.target().sgsn()).thenApply(GtpMessage::cause);
    }

    /** Grants an address. An SGSN that takes no grants is still notified, since the UE may have subscribed. */
    private CompletableFuture<Void> grant(RetainedAddress retained, Duration lifetime) {
        return endpoint.ask(new Extension.Grant(lifetime, retained.claim()), retained.sgsn())
                .thenAccept(answer -> {
                    if (answer.isEmpty()) {
                        log.warn(
                                "SGSN {} takes no grants; check its method in tier.gateway.push.sgsns",
                                retained.sgsn());
                    }
                });
    }
}
