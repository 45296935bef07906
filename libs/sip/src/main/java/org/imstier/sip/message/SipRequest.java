package org.imstier.sip.message;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.imstier.common.data.Octets;

/** A request (RFC 3261 7.1). */
public record SipRequest(String method, String uri, Headers headers, Octets body) implements SipMessage {
    public static final int INITIAL_MAX_FORWARDS = 70;

    /** A request of our own, which still needs its Via. */
    public static SipRequest of(String uri, String from, String to, CallId callId, CSeq cseq) {
        Headers headers = Headers.NONE
                .with("Max-Forwards", Integer.toString(INITIAL_MAX_FORWARDS))
                .with("From", from)
                .with("To", to)
                .with("Call-ID", callId.value())
                .with("CSeq", cseq.toString());
        return new SipRequest(cseq.method(), uri, headers, Octets.EMPTY);
    }

    @Override
    public String startLine() {
        return method + " " + uri + " SIP/2.0";
    }

    public boolean is(String otherMethod) {
        return method.equals(otherMethod);
    }

    public boolean isInDialog() {
        return to().parameters().has("tag");
    }

    public Optional<SipUri> topRoute() {
        return headers.firstValue("Route").flatMap(NameAddress::tryParse).flatMap(NameAddress::sipUri);
    }

    /** Whether the Event header names that package (RFC 6665 8.2.1). */
    public boolean hasEvent(String eventPackage) {
        return headers.first("Event")
                .filter(event -> Parameters.parse(event).head().equals(eventPackage))
                .isPresent();
    }

    public SipRequest mapHeaders(UnaryOperator<Headers> change) {
        return new SipRequest(method, uri, change.apply(headers), body);
    }

    public SipRequest withUri(String changed) {
        return new SipRequest(method, changed, headers, body);
    }

    public SipRequest withBody(Octets changed) {
        return new SipRequest(method, uri, headers, changed);
    }

    /** Builds a response (RFC 3261 8.2.6). Headers are copied as text, so the request may be malformed. */
    public SipResponse response(Status status) {
        Headers copied = headers.only("Via", "From", "To", "Call-ID", "CSeq");
        if (status != Status.TRYING) {
            copied = copied.mapLines(
                    "To",
                    to -> NameAddress.tryParse(to).flatMap(NameAddress::tag).isPresent()
                            ? to
                            : to + ";tag=" + Nonces.next());
        }
        return new SipResponse(status.code(), status.phrase(), copied, Octets.EMPTY);
    }

    /** The CANCEL of this request (RFC 3261 9.1). */
    public SipRequest toCancel() {
        return sibling(Method.CANCEL);
    }

    /** The ACK of a response other than 2xx (RFC 3261 17.1.1.3). */
    public SipRequest toAck(SipResponse failure) {
        return sibling(Method.ACK)
                .mapHeaders(own -> own.replacing("To", failure.headers().lines("To")));
    }

    private SipRequest sibling(String otherMethod) {
        Headers copied = Headers.NONE
                .with("Via", headers.firstValue("Via").orElseThrow())
                .with("Max-Forwards", Integer.toString(INITIAL_MAX_FORWARDS))
                .with(headers.only("Route", "From", "To", "Call-ID"))
                .with("CSeq", new CSeq(cseq().number(), otherMethod).toString());
        return new SipRequest(otherMethod, uri, copied, Octets.EMPTY);
    }
}
