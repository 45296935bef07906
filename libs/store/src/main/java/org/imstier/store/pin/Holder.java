package org.imstier.store.pin;

import org.imstier.common.id.SessionId;

/**
 * A registration or a session that keeps a pin in place. A pin has a set of holders, so a repeated claim or release
 * changes nothing.
 */
public record Holder(Kind kind, String id) {

    /** The kinds, with the prefix under which each is stored. */
    public enum Kind {
        REGISTRATION("reg"),
        AF_SESSION("af"),
        GATEWAY_SESSION("gw"),
        /**
         * The AF session that our P-CSCF has for a registration. Unlike a call, it lets the pin move to another PDF.
         */
        SIGNALLING_SESSION("sig");

        private final String prefix;

        Kind(String prefix) {
            this.prefix = prefix;
        }

        String prefix() {
            return prefix + ":";
        }
    }

    public static Holder afSession(SessionId session) {
        return new Holder(
                session.signallingFlow().isPresent() ? Kind.SIGNALLING_SESSION : Kind.AF_SESSION, session.value());
    }

    public static Holder gatewaySession(SessionId session) {
        return new Holder(Kind.GATEWAY_SESSION, session.value());
    }

    String stored() {
        return kind.prefix() + id;
    }
}
