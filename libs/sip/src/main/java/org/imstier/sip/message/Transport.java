package org.imstier.sip.message;

import java.util.Locale;

/** The transports of SIP that we have. */
public enum Transport {
    UDP,
    TCP,
    TLS;

    /** The value of a URI's transport parameter. */
    public String parameter() {
        return name().toLowerCase(Locale.ROOT);
    }

    public boolean isReliable() {
        return this != UDP;
    }

    /** RFC 3261 19.1.2. */
    public int defaultPort() {
        return this == TLS ? 5061 : 5060;
    }
}
