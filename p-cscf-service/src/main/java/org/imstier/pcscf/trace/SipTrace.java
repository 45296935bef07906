package org.imstier.pcscf.trace;

import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.common.id.UeAddress;
import org.imstier.common.monitor.Monitor;
import org.imstier.common.net.IpAddress;
import org.imstier.service.monitor.Monitors;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.store.trace.Step;
import org.imstier.store.trace.TraceEvent;
import org.imstier.store.trace.TraceName;
import org.imstier.store.trace.Traces;
import org.jspecify.annotations.Nullable;

/** Puts each SIP transaction, and what the P-CSCF has decided, in its UE's trace. */
public final class SipTrace {
    private static final Set<String> KNOWN_METHODS = Set.of(
            Method.INVITE,
            Method.BYE,
            Method.REGISTER,
            Method.UPDATE,
            Method.PRACK,
            Method.SUBSCRIBE,
            Method.NOTIFY,
            Method.OPTIONS,
            Method.REFER,
            "MESSAGE",
            "INFO",
            "PUBLISH");

    /** Challenges, and what users do: busy, cancelled, declined. */
    private static final Set<Integer> NOT_REFUSALS = Set.of(401, 407, 486, 487, 600, 603);

    private final Traces traces;
    private final Monitor monitor;

    public SipTrace(Traces traces, Monitors monitors) {
        this.traces = traces;
        this.monitor = monitors.sip();
    }

    /** @param identities those that the UE is known to be entitled to */
    public void note(IpAddress ue, Collection<PublicIdentity> identities, String summary, String reason) {
        traces.note(Step.of(
                TraceName.of(Stream.<SubscriberAlias>concat(Stream.of(UeAddress.of(ue)), identities.stream())
                        .toList()),
                TraceEvent.Protocol.SIP,
                summary,
                reason));
    }

    /**
     * @param ue null if a request of the core's names none
     * @return the listener for the final response
     */
    public Consumer<SipResponse> observe(SipRequest request, @Nullable IpAddress ue, boolean sentByCore) {
        Monitor.Exchange exchange =
                monitor.begin(Monitor.Way.IN, KNOWN_METHODS.contains(request.method()) ? request.method() : "other");
        traces.routine(() -> step(request, ue, request.method() + " " + request.uri(), reasonIn(request, "Reason"))
                .receivedFrom(sender(ue, sentByCore)));
        return response -> {
            boolean refused = response.status() >= 400 && !NOT_REFUSALS.contains(response.status());
            exchange.end(Integer.toString(response.status()), refused);
            Supplier<Step> step = () -> step(
                            request,
                            ue,
                            request.method() + " of call " + request.callId() + " gets " + response.status(),
                            response.isSuccess() ? "" : explanationOf(response))
                    .sentTo(sender(ue, sentByCore));
            if (refused) {
                traces.refusal(step);
            } else {
                traces.routine(step);
            }
        };
    }

    /** A REGISTER is filed under the identity that it claims, so that its refusal is found by that. */
    private static Step step(SipRequest request, @Nullable IpAddress ue, String summary, String reason) {
        Optional<TraceName> subject = request.is(Method.REGISTER)
                ? PublicIdentity.tryParse(request.to().uri()).map(TraceName::of)
                : Optional.of(TraceName.ofCall(request.callId().value()));
        return Step.of(
                Stream.concat(Stream.ofNullable(ue).map(UeAddress::of).map(TraceName::of), subject.stream())
                        .toList(),
                TraceEvent.Protocol.SIP,
                summary,
                reason);
    }

    private static String sender(@Nullable IpAddress ue, boolean sentByCore) {
        return sentByCore ? "core" : "UE " + ue;
    }

    private static String explanationOf(SipResponse response) {
        String given = reasonIn(response, "Warning");
        return given.isEmpty() ? "the next hop says '" + response.reason() + "'" : given;
    }

    /** The quoted text of a Warning or a Reason, or else all of it. */
    private static String reasonIn(SipMessage message, String header) {
        String value = message.headers().first(header).orElse("");
        int opening = value.indexOf('"');
        return opening >= 0 && opening < value.length() - 1 && value.endsWith("\"")
                ? value.substring(opening + 1, value.length() - 1).replaceAll("\\\\(.)", "$1")
                : value;
    }
}
