package org.imstier.lab.sim;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import javax.sip.message.Request;
import org.imstier.common.data.Octets;
import org.imstier.lab.support.LabException;
import org.imstier.lab.wire.Summaries;
import org.imstier.sip.message.Headers;
import org.jspecify.annotations.Nullable;

/** One phone's end of a dialog (RFC 3261 12). */
public final class CallLeg {
    private final Phone phone;
    private final String localParty;
    private final String remoteParty;
    private final SIPMessage received;
    private final List<String> routes;
    private long sequence = 1;

    /** @param received the other side's message that made the dialog */
    private CallLeg(Phone phone, String localParty, String remoteParty, SIPMessage received, List<String> routes) {
        this.phone = phone;
        this.localParty = localParty;
        this.remoteParty = remoteParty;
        this.received = received;
        this.routes = routes;
    }

    public static CallLeg ofCaller(Phone phone, SIPResponse response) {
        List<String> routes = new ArrayList<>(Headers.values(response, "Record-Route"));
        Collections.reverse(routes);
        return new CallLeg(phone, header(response, "From"), header(response, "To"), response, routes);
    }

    public static CallLeg ofCallee(Phone phone, SIPRequest invite, SIPResponse response) {
        return new CallLeg(
                phone, header(response, "To"), header(invite, "From"), invite, Headers.values(invite, "Record-Route"));
    }

    public Phone phone() {
        return phone;
    }

    /** The token that the P-CSCF gave this side. */
    public Octets token() {
        return Octets.fromHex(header(received, "P-Media-Authorization"));
    }

    /** Sends a request. An ACK takes the number of the request before it. */
    @CanIgnoreReturnValue
    public SIPRequest send(String method, @Nullable String sdp) {
        SIPRequest request = phone.request(
                method,
                Headers.uriOf(header(received, "Contact")),
                received.getCallId().getCallId(),
                method.equals(Request.ACK) ? sequence : ++sequence,
                localParty,
                remoteParty);
        Headers.set(request, "Route", routes);
        phone.send(request, sdp);
        return request;
    }

    private static String header(SIPMessage message, String name) {
        return Headers.lines(message, name).stream()
                .findFirst()
                .orElseThrow(() -> new LabException(Summaries.of(message) + " has no " + name));
    }
}
