package org.imstier.system.support;

import java.util.HashMap;
import java.util.Map;
import org.imstier.common.id.Nsapi;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.support.RestClient;
import tools.jackson.databind.JsonNode;

/** The gateway's counters. */
public final class Traffic {
    private Traffic() {}

    /** Those of one direction of a context: {@code packets}, and each reason for a drop. */
    public static Map<String, Long> of(MobileStation station, Nsapi nsapi, String direction) {
        return counts(read("/" + station.imsi())
                .path("contexts")
                .valueStream()
                .filter(context -> context.path("nsapi").asInt() == nsapi.value())
                .findFirst()
                .orElseThrow()
                .path(direction));
    }

    /** The uplink packets that were of no context. */
    public static long unclaimed(String reason) {
        return counts(read("").path("uplink")).getOrDefault(reason, 0L);
    }

    private static Map<String, Long> counts(JsonNode reading) {
        Map<String, Long> counts =
                new HashMap<>(Map.of("packets", reading.path("packets").asLong()));
        reading.path("drops").forEachEntry((reason, count) -> counts.put(reason, count.asLong()));
        return counts;
    }

    private static JsonNode read(String path) {
        return new Api(RestClient.GATEWAY_ROOT, RestClient.ROOT).get("/traffic" + path);
    }
}
