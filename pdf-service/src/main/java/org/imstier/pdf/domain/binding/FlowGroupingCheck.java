package org.imstier.pdf.domain.binding;

import com.google.common.collect.Iterables;
import java.util.List;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.session.Subscriber;

/**
 * Checks the contexts that the UE fills against each session's Flow-Grouping (TS 29.209 6.5.9), and keeps a group's
 * calls apart.
 */
public final class FlowGroupingCheck {
    private FlowGroupingCheck() {}

    public static boolean isRespected(Subscriber subscriber) {
        List<AfSession> sessions = subscriber.afSessions();
        return Iterables.all(
                        sessions,
                        session -> session.granted().groups().isEmpty()
                                && session.attributes().group() == null)
                || subscriber
                        .contexts()
                        .filter(context -> context.binding().isTokens())
                        .allMatch(context -> sessions.stream()
                                        .flatMap(session -> context.flowsOf(session).stream()
                                                .map(session::groupOf))
                                        .distinct()
                                        .count()
                                <= 1);
    }
}
