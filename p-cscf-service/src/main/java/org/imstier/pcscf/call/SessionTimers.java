package org.imstier.pcscf.call;

import com.google.common.collect.Comparators;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.imstier.sip.message.DeltaSeconds;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;

/** How long a call may go without a sign of life. It takes a proxy's part in session timers (RFC 4028 8). */
record SessionTimers(CallPolicy policy, Clock clock) {
    /** Longer than Timer C, so it only counts when the process that had the INVITE's transaction is gone. */
    private static final Duration MAX_SILENT_SETUP = Duration.ofMinutes(4);

    private static final Duration SETUP_MARGIN = Duration.ofSeconds(30);
    private static final String SESSION_EXPIRES = "Session-Expires";

    Instant endOfSetup() {
        return clock.instant().plus(MAX_SILENT_SETUP);
    }

    /** Moves the deadline as Timer C restarts. Soon after the INVITE it is left alone, which spares a write. */
    Call ringing(Call call) {
        Instant end = endOfSetup();
        return call.ending() == null && call.deadline().isAfter(end.minus(SETUP_MARGIN))
                ? call
                : call.endingAt(end, null);
    }

    /** Asks for our interval, unless the request has a shorter one or allows none so short (RFC 4028 8.1). */
    SipRequest askForTimer(SipRequest request) {
        Duration own = policy.sessionExpires();
        if (own == null) {
            return request;
        }
        Headers headers = request.headers();
        Duration wanted =
                Comparators.max(own, DeltaSeconds.of(headers, "Min-SE").orElse(own));
        if (DeltaSeconds.of(headers, SESSION_EXPIRES)
                .filter(asked -> asked.compareTo(wanted) <= 0)
                .isPresent()) {
            return request;
        }
        String parameters = headers.first(SESSION_EXPIRES)
                .filter(line -> line.contains(";"))
                .map(line -> line.substring(line.indexOf(';')))
                .orElse("");
        return request.mapHeaders(all -> all.replacing(SESSION_EXPIRES, wanted.toSeconds() + parameters));
    }

    /** Has the sender refresh, if it supports session timers and the other side does not (RFC 4028 8.2). */
    SipResponse completeTimer(SipRequest request, SipResponse ok) {
        if (policy.sessionExpires() == null
                || ok.headers().has(SESSION_EXPIRES)
                || !request.headers().lists("Supported", "timer")) {
            return ok;
        }
        return DeltaSeconds.of(request.headers(), SESSION_EXPIRES)
                .map(interval ->
                        ok.mapHeaders(headers -> headers.with(SESSION_EXPIRES, interval.toSeconds() + ";refresher=uac")
                                .withTag("Require", "timer")))
                .orElse(ok);
    }

    /** Each 2xx to an INVITE or an UPDATE starts the time anew, and one without Session-Expires turns the timer off. */
    Call renewedBy(Call call, SipResponse ok) {
        Instant now = clock.instant();
        return DeltaSeconds.of(ok.headers(), SESSION_EXPIRES)
                .filter(interval -> !interval.isZero() && interval.compareTo(policy.maxDuration()) <= 0)
                .map(interval -> call.endingAt(
                        now.plus(interval),
                        new PlannedRelease(
                                PlannedRelease.Cause.SESSION_EXPIRED,
                                "the session was not refreshed within " + interval.toSeconds() + " s")))
                .orElseGet(() -> call.endingAt(
                        now.plus(policy.maxDuration()),
                        new PlannedRelease(PlannedRelease.Cause.TOO_LONG, "the call has reached max-call-duration")));
    }
}
