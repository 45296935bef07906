package org.imstier.store.status;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of one process. Its component names are stored, and are those of the REST interface.
 *
 * @param calls the sessions that it has opened in each of the last {@link #INTERVAL}s, the latest last
 * @param refusals the requests that it has refused in each of those intervals
 * @param traceIncompleteAt when it last left an event out of the traces
 */
public record NodeReport(
        String name,
        String service,
        String version,
        Instant startedAt,
        State state,
        List<String> waitingFor,
        List<PeerStatus> peers,
        List<Long> calls,
        List<Long> refusals,
        @Nullable Instant traceIncompleteAt) {
    public static final Duration INTERVAL = Duration.ofSeconds(2);

    /** Whether a process can serve. */
    public enum State {
        READY,
        WAITING,
        OVERLOADED,
        STOPPED,
        /** The process has stopped reporting, so the rest of its report is old. */
        SILENT
    }

    NodeReport overdue() {
        return new NodeReport(
                name,
                service,
                version,
                startedAt,
                state == State.STOPPED ? state : State.SILENT,
                waitingFor,
                peers,
                List.of(),
                List.of(),
                traceIncompleteAt);
    }
}
