package org.imstier.lab.wire;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.common.id.DiameterIdentity;

/**
 * A message that was seen on a socket.
 *
 * @param summary one line, made from the message itself
 * @param details further lines
 */
public record WireEvent(Lane from, Lane to, String summary, List<String> details) {

    /** The nodes of a ladder, from left to right. */
    public enum Lane {
        UE("UE"),
        P_CSCF("p-cscf"),
        SGSN("SGSN"),
        GATEWAY("gateway"),
        MASTER("master"),
        PDF_1("pdf-1"),
        PDF_2("pdf-2");

        private final String title;

        Lane(String title) {
            this.title = title;
        }

        static Optional<Lane> of(DiameterIdentity node) {
            return Stream.of(values())
                    .filter(lane -> node.name().startsWith(lane.title + "."))
                    .findFirst();
        }

        String title() {
            return title;
        }
    }
}
