package org.imstier.system.open5gs;

import static org.awaitility.Awaitility.await;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.imstier.system.support.Api;
import tools.jackson.databind.JsonNode;

/** What the tier's status says of a Diameter peer. */
final class PeerStatuses {
    private PeerStatuses() {}

    static Optional<JsonNode> find(String peer) {
        return new Api()
                .get("/status")
                .path("nodes")
                .valueStream()
                .filter(node -> !node.path("state").asString().equals("SILENT"))
                .flatMap(node -> node.path("peers").valueStream())
                .filter(status -> status.path("name").asString().equals(peer)
                        && status.path("up").asBoolean())
                .findFirst();
    }

    @CanIgnoreReturnValue
    static JsonNode awaitUp(String peer) {
        return awaitUpSince(peer, Instant.EPOCH);
    }

    /** freeDiameter waits up to 30 s before it connects again. */
    @CanIgnoreReturnValue
    static JsonNode awaitUpSince(String peer, Instant time) {
        return await().alias("the link to " + peer)
                .atMost(Duration.ofSeconds(70))
                .pollInterval(Duration.ofMillis(300))
                .until(
                        () -> find(peer)
                                .filter(status -> Instant.parse(
                                                status.path("since").asString())
                                        .isAfter(time)),
                        Optional::isPresent)
                .orElseThrow();
    }
}
