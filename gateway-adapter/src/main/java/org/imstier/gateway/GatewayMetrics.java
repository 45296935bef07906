package org.imstier.gateway;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.Locale;
import org.imstier.gateway.apn.AccessPoint;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.apn.AddressPool;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.userplane.DropReason;
import org.imstier.gateway.userplane.Meters;
import org.imstier.policy.media.Direction;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Shows the pools, the connections and the packets of a gateway as metrics. */
@Component
class GatewayMetrics {
    GatewayMetrics(MeterRegistry registry, PdnConnections connections, AccessPoints accessPoints, Meters meters) {
        Gauge.builder("tier.gateway.connections", () -> connections.all().size())
                .description("PDN connections")
                .register(registry);
        for (AccessPoint accessPoint : accessPoints.all()) {
            Tags apn = Tags.of("apn", accessPoint.apn().name());
            register(registry, accessPoint.addresses().ipv4(), apn.and("family", "ipv4"));
            register(registry, accessPoint.addresses().ipv6(), apn.and("family", "ipv6"));
        }
        for (Direction direction : Direction.values()) {
            Tags way = Tags.of("direction", lower(direction));
            FunctionCounter.builder("tier.packets", meters.total(), total ->
                            (double) total.read(direction).packets())
                    .tags(way)
                    .description("User packets that have passed")
                    .register(registry);
            for (DropReason reason : DropReason.values()) {
                FunctionCounter.builder(
                                "tier.packets.dropped",
                                meters.total(),
                                total -> total.read(direction)
                                        .drops()
                                        .getOrDefault(reason, 0L)
                                        .doubleValue())
                        .tags(way.and("reason", lower(reason)))
                        .description("User packets that were dropped")
                        .register(registry);
            }
        }
    }

    private static void register(MeterRegistry registry, @Nullable AddressPool pool, Tags tags) {
        if (pool != null) {
            Gauge.builder("tier.pool.size", pool::size)
                    .tags(tags)
                    .description("The addresses or /64s of a pool")
                    .register(registry);
            Gauge.builder("tier.pool.used", pool::used)
                    .tags(tags)
                    .description("Those that are in use or are kept for push")
                    .register(registry);
        }
    }

    private static String lower(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
