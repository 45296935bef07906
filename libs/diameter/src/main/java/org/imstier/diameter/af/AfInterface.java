package org.imstier.diameter.af;

import org.imstier.diameter.base.Application;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterMessage;

/** Rx succeeded Gq. It has the same commands and media, no tokens, and a few AVPs more. */
public enum AfInterface {
    GQ,
    RX;

    public static AfInterface of(DiameterMessage request) {
        return request.command().application() == Application.RX ? RX : GQ;
    }

    public Application application() {
        return aa().application();
    }

    Command aa() {
        return this == GQ ? Command.GQ_AA : Command.RX_AA;
    }

    Command sessionTermination() {
        return this == GQ ? Command.GQ_SESSION_TERMINATION : Command.RX_SESSION_TERMINATION;
    }

    Command reAuth() {
        return this == GQ ? Command.GQ_RE_AUTH : Command.RX_RE_AUTH;
    }

    Command abortSession() {
        return this == GQ ? Command.GQ_ABORT_SESSION : Command.RX_ABORT_SESSION;
    }
}
