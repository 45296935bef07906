package org.imstier.pcscf.registration;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import com.google.common.collect.Lists;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.monitor.Logs;
import org.imstier.pcscf.hop.Core;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.sip.message.CallId;
import org.imstier.sip.message.DeltaSeconds;
import org.imstier.sip.message.NameAddress;
import org.imstier.sip.message.Parameters;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.imstier.sip.proxy.Target;
import org.imstier.sip.proxy.UserAgentClient;
import org.imstier.sip.transport.Hop;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Subscribes to each user's registration state, and so learns when the network ends a registration (RFC 3680). */
public record RegEvents(boolean enabled, Registrations registrations, Core core, UserAgentClient client, Clock clock) {
    public static final String PACKAGE = "reg";

    private static final Logger log = LoggerFactory.getLogger(RegEvents.class);
    /** The 600,000 s of TS 24.229 5.2.3. */
    private static final Duration EXPIRES = Duration.ofMinutes(10_000);
    /** The pause before a SUBSCRIBE is tried again, which is longer than a transaction lasts. */
    private static final Duration RETRY_PAUSE = Duration.ofMinutes(2);

    private static final Duration MIN_REFRESH_PAUSE = Duration.ofSeconds(1);
    private static final String ENDED_BY_CORE = "the core has ended the registration";

    /** A NOTIFY for our own URI of {@code flow}. */
    public CompletableFuture<SipResponse> onNotify(SipRequest notify, UeFlow flow) {
        if (!notify.hasEvent(PACKAGE)) {
            throw new SipRefusal(Status.BAD_EVENT, "the P-CSCF subscribes only to " + PACKAGE);
        }
        Parameters state =
                Parameters.parse(notify.headers().first("Subscription-State").orElse(""));
        boolean last = state.head().equalsIgnoreCase("terminated");
        RegInfo info = notify.body().isEmpty() ? null : RegInfoParser.parse(notify.body());
        CallId callId = notify.callId();
        String reason = ENDED_BY_CORE
                + (info == null || info.endings().isEmpty() ? "" : " as " + String.join(" and ", info.endings()));
        return change(flow, callId, reason, (binding, subscription) -> {
                    RegSubscription known = subscription.with(
                            notifier(notify, "From", notify.headers().values("Record-Route")));
                    // A NOTIFY can only shorten a subscription (RFC 6665 4.1.3).
                    known = state.get("expires")
                            .flatMap(DeltaSeconds::tryParse)
                            .map(this::refreshTime)
                            .filter(known.sendAt()::isAfter)
                            .map(known::refreshingAt)
                            .orElse(known);
                    Binding notified = info == null || info.version() < known.version()
                            ? binding.with(known)
                            : info.applyTo(binding, clock.instant()).with(known.atVersion(info.version()));
                    return last ? notified.with(null) : notified;
                })
                .thenApply(change -> {
                    // The last NOTIFY of a subscription that we have ended ourselves finds nothing.
                    if (!last
                            && change.before().bindings().stream()
                                    .noneMatch(binding -> binding.isSubscribedAs(callId))) {
                        throw new SipRefusal(Status.DOES_NOT_EXIST, "there is no such subscription");
                    }
                    return notify.response(Status.OK);
                });
    }

    /** Gives a binding a subscription if it has none, unless it is for emergency calls (TS 24.229 5.2.3). */
    Binding subscribing(Binding binding) {
        return enabled && binding.subscription() == null && !binding.isEmergency()
                ? binding.with(RegSubscription.dueAt(clock.instant()))
                : binding;
    }

    /** Sends each SUBSCRIBE that is due. Its retry is stored first, so that of several replicas only one sends it. */
    CompletableFuture<Void> wake(UeFlow flow) {
        Instant now = clock.instant();
        Predicate<Binding> due = binding -> binding.subscription() != null
                && !binding.subscription().sendAt().isAfter(now);
        return registrations
                .update(
                        flow,
                        ENDED_BY_CORE,
                        known -> known.mapBindings(binding -> due.test(binding)
                                ? binding.with(
                                        requireNonNull(binding.subscription()).sending(now.plus(RETRY_PAUSE)))
                                : binding))
                .thenAccept(change -> change.before().bindings().stream()
                        .filter(due)
                        .flatMap(binding -> change.after().binding(binding.addressOfRecord()).stream())
                        .forEach(binding -> subscribe(flow, binding)));
    }

    void unsubscribe(UeFlow flow, Binding ended) {
        RegSubscription subscription = ended.subscription();
        if (subscription != null && subscription.notifier() != null) {
            Futures.detach(
                    send(flow, ended, subscription.sending(clock.instant()), Duration.ZERO),
                    failure -> log.debug("A subscription is left to expire: {}", Futures.describe(failure)));
        }
    }

    private void subscribe(UeFlow flow, Binding binding) {
        RegSubscription sent = requireNonNull(binding.subscription());
        Futures.detach(
                send(flow, binding, sent, EXPIRES)
                        .thenCompose(response -> change(
                                flow,
                                sent.callId(),
                                ENDED_BY_CORE,
                                (current, subscription) -> current.with(afterResponse(subscription, response)))),
                failure -> Logs.about(flow.address(), log.atInfo())
                        .log(
                                "The subscription for {} will be sent again: {}",
                                binding.addressOfRecord(),
                                Futures.describe(failure)));
    }

    private @Nullable RegSubscription afterResponse(RegSubscription subscription, SipResponse response) {
        if (response.isSuccess()) {
            List<String> routeSet = Lists.reverse(response.headers().values("Record-Route"));
            Duration granted = DeltaSeconds.of(response.headers(), "Expires").orElse(EXPIRES);
            return granted.isZero()
                    ? null
                    : subscription.with(notifier(response, "To", routeSet)).refreshingAt(refreshTime(granted));
        }
        // A core that has restarted has forgotten the dialog, but may well take a new one (TS 24.229 5.2.3).
        return response.is(Status.DOES_NOT_EXIST) && subscription.notifier() != null
                ? RegSubscription.dueAt(clock.instant())
                : null;
    }

    private CompletableFuture<SipResponse> send(
            UeFlow flow, Binding binding, RegSubscription subscription, Duration expires) {
        Function<String, SipRequest> request =
                self -> subscription.toRequest(binding.identities().get(0), self, expires);
        // Our URI depends on the hop, but the hops do not depend on it.
        List<Hop> hops = core.target(request.apply("sip:unknown")).hops();
        return client.send(new Target(
                Target.Kind.SERVERS,
                hops,
                hop -> request.apply(core.endToward(hop).uri(flow.token()))));
    }

    private CompletableFuture<Registrations.Change> change(
            UeFlow flow, CallId callId, String reason, BiFunction<Binding, RegSubscription, Binding> event) {
        return registrations.update(
                flow,
                reason,
                known -> known.mapBindings(binding -> binding.isSubscribedAs(callId)
                        ? event.apply(binding, requireNonNull(binding.subscription()))
                        : binding));
    }

    /** Ten minutes before a subscription ends, or halfway through a short one (TS 24.229 5.2.3). */
    private Instant refreshTime(Duration left) {
        return clock.instant()
                .plus(Comparators.max(MIN_REFRESH_PAUSE, Comparators.max(left.dividedBy(2), left.minusMinutes(10))));
    }

    private static RegSubscription.Notifier notifier(SipMessage message, String header, List<String> routeSet) {
        String address = message.headers().first(header).orElseThrow();
        return new RegSubscription.Notifier(
                address,
                message.contactUri()
                        .orElse(NameAddress.tryParse(address).orElseThrow().uri()),
                List.copyOf(routeSet));
    }
}
