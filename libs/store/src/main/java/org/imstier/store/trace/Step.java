package org.imstier.store.trace;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One event as a node hands it in for a trace.
 *
 * @param from the sender of a message; null for the node itself
 * @param to the receiver of a message; null for the node itself. A step with neither is no message
 */
public record Step(
        List<TraceName> names,
        TraceEvent.Protocol protocol,
        @Nullable String from,
        @Nullable String to,
        String summary,
        String reason) {

    public static Step of(List<TraceName> names, TraceEvent.Protocol protocol, String summary, String reason) {
        return new Step(names, protocol, null, null, summary, reason);
    }

    public Step receivedFrom(Object peer) {
        return new Step(names, protocol, peer.toString(), null, summary, reason);
    }

    public Step sentTo(Object peer) {
        return new Step(names, protocol, null, peer.toString(), summary, reason);
    }

    TraceEvent at(String node, Instant time, TraceEvent.Kind kind) {
        return new TraceEvent(
                time, protocol, kind, requireNonNullElse(from, node), from == null ? to : node, summary, reason, names);
    }
}
