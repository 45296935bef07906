package org.imstier.pdf.subscriber;

import java.util.List;

/**
 * Checks the contexts that the UE fills against each session's Flow-Grouping (TS 29.209 6.5.9), and keeps a group's
 * calls apart.
 */
final class Bundling {
    private Bundling() {}

    static boolean isRespected(Subscriber subscriber) {
        List<AfSession> sessions = subscriber.afSessions();
        return sessions.stream()
                        .allMatch(session -> session.allowance().groups().isEmpty()
                                && session.terms().group() == null)
                || subscriber
                        .contexts()
                        .filter(context -> context.basis().isTokens())
                        .allMatch(context -> sessions.stream()
                                        .flatMap(session -> context.flowsOf(session).stream()
                                                .map(session::groupOf))
                                        .distinct()
                                        .count()
                                <= 1);
    }
}
