package org.imstier.diameter.base;

import java.util.Optional;

/**
 * A node's Origin-State-Id, whose change says that it has lost its sessions (RFC 6733 8.16).
 *
 * @param sessionPrefix what the ids of its sessions begin with (8.8), in the node's own spelling
 */
public record OriginState(Origin origin, String sessionPrefix, long id) {
    /** Empty if the message makes no claim, or none that can be read. */
    public static Optional<OriginState> of(DiameterMessage message) {
        try {
            Avps avps = message.avps();
            return avps.find(BaseAvps.ORIGIN_STATE_ID, Avp::unsigned32)
                    .filter(id -> id != 0)
                    .map(id -> new OriginState(
                            message.origin(), avps.required(BaseAvps.ORIGIN_HOST, Avp::name) + ";", id));
        } catch (DiameterException unreadable) {
            return Optional.empty();
        }
    }
}
