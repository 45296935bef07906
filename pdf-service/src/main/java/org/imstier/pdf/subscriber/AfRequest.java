package org.imstier.pdf.subscriber;

import org.imstier.common.id.SessionId;
import org.imstier.diameter.af.AaRequest;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.SessionOptions;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.common.UeIdentification;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.service.token.Group;
import org.jspecify.annotations.Nullable;

/**
 * What an AF asks for, on whichever interface.
 *
 * @param af null over REST
 * @param fingerprint see {@link Terms}
 * @param group the one that a new call is with
 */
public record AfRequest(
        SessionId id,
        AfInterface via,
        @Nullable Origin af,
        UeIdentification ue,
        ServiceInformation service,
        Effect effect,
        SessionOptions options,
        @Nullable String fingerprint,
        @Nullable Group group) {
    /** What the service information does to the session's. */
    public enum Effect {
        /** What it omits keeps its value, unless that came from an early dialog that has lost. */
        UPDATES,
        REPLACES,
        /** It updates, and the earlier dialogs stay authorized. */
        FORKS,
        /** None yet: it is judged, and kept for a final request to build on. */
        NONE
    }

    public static AfRequest read(DiameterMessage message, @Nullable Group group) {
        AaRequest request = AaRequest.read(message);
        Effect effect = switch (request.standing()) {
            case FINAL -> Effect.UPDATES;
            case FORKED -> Effect.FORKS;
            case PRELIMINARY -> Effect.NONE;
        };
        return new AfRequest(
                request.session(),
                AfInterface.of(message),
                message.origin(),
                request.ue(),
                request.service(),
                effect,
                SessionOptions.read(message),
                null,
                group);
    }
}
