package org.imstier.sip.message;

import java.util.Locale;

/** The transports of SIP that we have. */
public enum Transport {
    UDP,
    TCP,
    TLS;

    private final String parameter = name().toLowerCase(Locale.ROOT);

    /** The value of a URI's transport parameter. */
    public String parameter() {
        return parameter;
    }

    public boolean isReliable() {
        return this != UDP;
    }

    /** RFC 3261 19.1.2. */
    public int defaultPort() {
        return this == TLS ? 5061 : 5060;
    }
}
