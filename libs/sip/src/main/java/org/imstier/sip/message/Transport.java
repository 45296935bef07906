package org.imstier.sip.message;

import java.util.Locale;

/** The transports that we listen on. */
public enum Transport {
    UDP,
    TCP;

    /** The value of a URI's transport parameter. */
    public String parameter() {
        return name().toLowerCase(Locale.ROOT);
    }
}
