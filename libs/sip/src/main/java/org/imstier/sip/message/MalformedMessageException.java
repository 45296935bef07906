package org.imstier.sip.message;

import java.util.Optional;
import org.imstier.common.concurrent.Futures;
import org.jspecify.annotations.Nullable;

/** Octets are not a SIP message. */
public final class MalformedMessageException extends RuntimeException {
    private final Status status;
    private final @Nullable SipRequest remains;

    MalformedMessageException(Status status, String fault, @Nullable SipRequest remains) {
        super(fault);
        this.status = status;
        this.remains = remains;
    }

    /** What could be read of the message, if it is a request that may be answered and has a Via. */
    public Optional<SipRequest> answerable() {
        return Optional.ofNullable(remains)
                .filter(request ->
                        !request.is(Method.ACK) && Via.topOf(request.headers()).isPresent());
    }

    public SipRefusal toRefusal() {
        return new SipRefusal(status, Futures.describe(this));
    }
}
