package org.imstier.store.trace;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import java.util.List;
import org.imstier.common.data.Text;
import org.jspecify.annotations.Nullable;

/**
 * One line of a subscriber's trace. Its component names are stored.
 *
 * @param from the node that sent a message, or made a note; null in what earlier releases stored
 * @param to null for a note
 */
public record TraceEvent(
        Instant time,
        Protocol protocol,
        Kind kind,
        @Nullable String from,
        @Nullable String to,
        String summary,
        String reason,
        List<TraceName> names) {
    /** The protocol in which an event happened. */
    public enum Protocol {
        SIP,
        @JsonProperty("Diameter")
        DIAMETER,
        GTP,
        REST
    }

    /** How much an event matters. */
    public enum Kind {
        /** All went as it should. These are the first to be left out under load. */
        ROUTINE,
        /** A node has chosen, corrected or ended something of its own accord. */
        NOTE,
        REFUSAL
    }

    public TraceEvent {
        from = from == null ? null : Text.printable(from);
        to = to == null ? null : Text.printable(to);
        summary = Text.printable(summary);
        reason = Text.printable(reason);
        // Absent from what earlier releases stored.
        kind = requireNonNullElse(kind, Kind.NOTE);
        names = List.copyOf(requireNonNullElse(names, List.of()));
    }
}
