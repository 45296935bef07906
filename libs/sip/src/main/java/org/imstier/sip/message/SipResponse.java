package org.imstier.sip.message;

import java.util.function.UnaryOperator;
import org.imstier.common.data.Octets;

/** A response (RFC 3261 7.2). */
public record SipResponse(int status, String reason, Headers headers, Octets body) implements SipMessage {
    @Override
    public String startLine() {
        return "SIP/2.0 " + status + " " + reason;
    }

    public boolean is(Status other) {
        return status == other.code();
    }

    public boolean isProvisional() {
        return status < 200;
    }

    public boolean isSuccess() {
        return status / 100 == 2;
    }

    public boolean isFailure() {
        return status >= 300;
    }

    /** Which of a forked request's dialogs it is in. Empty text if it has no To tag. */
    public String dialogTag() {
        return to().tag().orElse("");
    }

    public SipResponse mapHeaders(UnaryOperator<Headers> change) {
        return new SipResponse(status, reason, change.apply(headers), body);
    }

    /** This response with the Via headers of {@code noted}, whatever the next hop has made of them. */
    public SipResponse returningLike(SipMessage noted) {
        return mapHeaders(own -> noted.headers().only("Via").with(own.without("Via")));
    }
}
