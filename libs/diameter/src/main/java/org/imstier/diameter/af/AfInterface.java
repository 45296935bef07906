package org.imstier.diameter.af;

import org.imstier.diameter.base.Application;
import org.imstier.diameter.base.Command;

/** Rx succeeded Gq. It has the same commands and media, no tokens, and a few AVPs more. */
public enum AfInterface {
    GQ(Command.GQ_AA, Command.GQ_SESSION_TERMINATION),
    RX(Command.RX_AA, Command.RX_SESSION_TERMINATION);

    private final Command aa;
    private final Command sessionTermination;

    AfInterface(Command aa, Command sessionTermination) {
        this.aa = aa;
        this.sessionTermination = sessionTermination;
    }

    public Application application() {
        return aa.application();
    }

    Command aa() {
        return aa;
    }

    Command sessionTermination() {
        return sessionTermination;
    }
}
