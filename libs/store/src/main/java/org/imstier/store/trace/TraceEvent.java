package org.imstier.store.trace;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.time.Instant;
import org.imstier.common.data.Text;

/** One line of a subscriber's trace. Its component names are stored, and are those of the REST interface. */
public record TraceEvent(Instant time, Protocol protocol, String summary, String reason) {
    /** Where it happened. */
    public enum Protocol {
        SIP,
        @JsonProperty("Diameter")
        DIAMETER,
        REST
    }

    public TraceEvent {
        summary = Text.printable(summary);
        reason = Text.printable(reason);
    }
}
