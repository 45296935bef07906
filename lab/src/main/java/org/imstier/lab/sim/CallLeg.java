package org.imstier.lab.sim;

import com.google.common.collect.Lists;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.imstier.common.data.Octets;
import org.imstier.lab.support.LabException;
import org.imstier.lab.wire.Summaries;
import org.imstier.sip.message.CSeq;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.jspecify.annotations.Nullable;

/**
 * One phone's end of a dialog (RFC 3261 12).
 *
 * @param received the other side's message that made the dialog
 */
public record CallLeg(
        Phone phone,
        String localParty,
        String remoteParty,
        SipMessage received,
        List<String> routes,
        AtomicLong sequence) {

    public static CallLeg ofCaller(Phone phone, SipResponse response) {
        return new CallLeg(
                phone,
                header(response, "From"),
                header(response, "To"),
                response,
                Lists.reverse(response.headers().values("Record-Route")),
                new AtomicLong(1));
    }

    public static CallLeg ofCallee(Phone phone, SipRequest invite, SipResponse response) {
        return new CallLeg(
                phone,
                header(response, "To"),
                header(invite, "From"),
                invite,
                invite.headers().values("Record-Route"),
                new AtomicLong(1));
    }

    /** The token that the P-CSCF put in a message. */
    public static Octets tokenOf(SipMessage message) {
        return Octets.fromHex(header(message, "P-Media-Authorization"));
    }

    /** The token that the P-CSCF gave this side. */
    public Octets token() {
        return tokenOf(received);
    }

    @CanIgnoreReturnValue
    public SipRequest send(String method, @Nullable String sdp) {
        return phone.send(newRequest(method), sdp);
    }

    /** A request that has not been sent yet. An ACK takes the number of the request before it. */
    public SipRequest newRequest(String method) {
        String target =
                received.contactUri().orElseThrow(() -> new LabException(Summaries.of(received) + " has no Contact"));
        return phone.request(
                        target,
                        localParty,
                        remoteParty,
                        received.callId(),
                        new CSeq(method.equals(Method.ACK) ? sequence.get() : sequence.incrementAndGet(), method))
                .mapHeaders(headers -> headers.replacing("Route", routes));
    }

    private static String header(SipMessage message, String name) {
        return message.headers()
                .first(name)
                .orElseThrow(() -> new LabException(Summaries.of(message) + " has no " + name));
    }
}
