package org.imstier.pdf.domain.af;

import org.imstier.pdf.domain.PeerName;

/** A request that the PDF sends to an AF, once the record that says so is written. */
public sealed interface AfNotice {
    AfSession session();

    PeerName af();

    /** Reports an event that the AF has subscribed to. */
    record Event(AfSession session, PeerName af, AfNotification notification) implements AfNotice {}

    /** Asks the AF to end a session that has lost its last bearer. */
    record Abort(AfSession session, PeerName af, TerminationCause cause) implements AfNotice {}
}
