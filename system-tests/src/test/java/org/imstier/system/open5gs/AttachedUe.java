package org.imstier.system.open5gs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowingConsumer;
import org.imstier.common.net.IpAddress;

/**
 * A UE's connection to one APN.
 *
 * @param ipv6 null unless it has dual stack
 * @param bearers the dedicated ones, by their EPS Bearer IDs
 */
record AttachedUe(String imsi, IpAddress ipv4, IpAddress ipv6, Map<Integer, RadioBearer> bearers) {
    AttachedUe(String imsi, IpAddress ipv4, IpAddress ipv6) {
        this(imsi, ipv4, ipv6, new ConcurrentHashMap<>());
    }

    /** Gives a bearer the lowest free id, and returns that. */
    int add(RadioBearer bearer) {
        int id = IntStream.rangeClosed(6, 15)
                .filter(candidate -> !bearers.containsKey(candidate))
                .findFirst()
                .orElseThrow();
        bearers.put(id, bearer);
        return id;
    }

    void awaitBearers(ThrowingConsumer<Collection<RadioBearer>> check) {
        await().alias("the bearers of " + ipv4)
                .atMost(Duration.ofSeconds(20))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(25))
                .untilAsserted(() -> check.accept(List.copyOf(bearers.values())));
    }

    void awaitNoBearer() {
        awaitBearers(all -> assertThat(all).isEmpty());
    }
}
