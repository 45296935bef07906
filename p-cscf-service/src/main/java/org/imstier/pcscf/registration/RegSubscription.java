package org.imstier.pcscf.registration;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.imstier.common.id.PublicIdentity;
import org.imstier.sip.message.CSeq;
import org.imstier.sip.message.CallId;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.Nonces;
import org.imstier.sip.message.SipRequest;
import org.jspecify.annotations.Nullable;

/**
 * Our subscription to the registration state of one binding's user (TS 24.229 5.2.3).
 *
 * @param sequence the CSeq of our last SUBSCRIBE
 * @param notifier null until the core has responded or notified
 * @param version that of the last document
 * @param sendAt when the next SUBSCRIBE is due
 */
record RegSubscription(
        CallId callId, String tag, long sequence, @Nullable Notifier notifier, long version, Instant sendAt) {
    /** The core's end of the dialog. */
    record Notifier(String address, String target, List<String> routeSet) {}

    static RegSubscription dueAt(Instant time) {
        return new RegSubscription(CallId.random(), Nonces.next(), 0, null, 0, time);
    }

    RegSubscription sending(Instant retryAt) {
        return new RegSubscription(callId, tag, sequence + 1, notifier, version, retryAt);
    }

    /** The first message of the core makes the dialog: its 2xx, or a NOTIFY that overtakes it (RFC 6665 4.1.2.4). */
    RegSubscription with(Notifier first) {
        return new RegSubscription(callId, tag, sequence, requireNonNullElse(notifier, first), version, sendAt);
    }

    RegSubscription refreshingAt(Instant time) {
        return new RegSubscription(callId, tag, sequence, notifier, version, time);
    }

    RegSubscription atVersion(long seen) {
        return new RegSubscription(callId, tag, sequence, notifier, seen, sendAt);
    }

    /** @param self our URI, which the S-CSCF knows from Path and so accepts as a subscriber */
    SipRequest toRequest(PublicIdentity user, String self, Duration expires) {
        SipRequest request = SipRequest.of(
                notifier == null ? user.uri() : notifier.target(),
                "<" + self + ">;tag=" + tag,
                notifier == null ? "<" + user + ">" : notifier.address(),
                callId,
                new CSeq(sequence, Method.SUBSCRIBE));
        return request.mapHeaders(
                headers -> headers.replacing("Route", notifier == null ? List.of() : notifier.routeSet())
                        .with("Contact", "<" + self + ">")
                        .with("P-Asserted-Identity", "<" + self + ">")
                        .with("Event", RegEvents.PACKAGE)
                        .with("Accept", "application/reginfo+xml")
                        .with("Expires", Long.toString(expires.toSeconds())));
    }
}
