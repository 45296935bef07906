package org.imstier.gateway.push;

import java.util.List;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.jspecify.annotations.Nullable;

/**
 * How a push has ended. The component names are those of the REST interface.
 *
 * @param cause the SGSN's, if it has refused
 * @param addresses those of the UE's new context, if it has one at this gateway
 */
public record PushResult(Outcome outcome, @Nullable Integer cause, List<IpAddress> addresses) {
    /** The ways to end. */
    public enum Outcome {
        /** The UE has a context with the address. */
        ACTIVATED,
        /** The UE has activated a context with another address. */
        NEW_ADDRESS,
        /** The SGSN or the UE has refused. */
        REFUSED,
        /** The SGSN has not answered. */
        NO_RESPONSE,
        /** The SGSN has accepted the notification, and no activation has followed. */
        NO_ACTIVATION,
        /** The address has run out meanwhile, or been deleted. */
        FORGOTTEN
    }

    static PushResult of(Outcome outcome) {
        return new PushResult(outcome, null, List.of());
    }

    static PushResult refused(Cause cause) {
        return new PushResult(Outcome.REFUSED, cause.value(), List.of());
    }
}
