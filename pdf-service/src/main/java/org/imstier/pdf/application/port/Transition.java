package org.imstier.pdf.application.port;

import org.imstier.pdf.domain.session.Subscriber;

/** A subscriber before an event, and as the event and all that follows from it have left it. */
public record Transition(Subscriber before, Subscriber after) {}
