package org.imstier.service.monitor;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import org.imstier.common.monitor.Monitor;
import org.imstier.store.status.PeerStatus;

/** The monitor of each protocol that a service speaks. */
public final class Monitors {
    private static final String CALLS = "tier.calls";

    private final MeterRegistry registry;
    private final Clock clock;
    private final Map<String, ProtocolMonitor> monitors = new ConcurrentSkipListMap<>();

    Monitors(MeterRegistry registry, Clock clock) {
        this.registry = registry;
        this.clock = clock;
    }

    public Monitor sip() {
        return of("SIP");
    }

    public Monitor diameter() {
        return of("Diameter");
    }

    public Monitor gtp() {
        return of("GTP");
    }

    /** A counter of calls, which a PDF runs for each AF session that it opens. */
    public Runnable callCounter() {
        return Counter.builder(CALLS)
                .description("AF sessions that were opened: one for each leg of a call")
                .register(registry)::increment;
    }

    /** A counter that a P-CSCF runs for each packet or message that IPsec keeps out. */
    public Runnable ipsecDropCounter(String reason) {
        return Counter.builder("tier.ipsec.dropped")
                .description("ESP packets and unprotected SIP messages that were dropped")
                .tag("reason", reason)
                .register(registry)::increment;
    }

    Monitor rest() {
        return of("REST");
    }

    List<PeerStatus> peers() {
        return monitors.values().stream()
                .flatMap(monitor -> monitor.peers().stream())
                .toList();
    }

    long refusals() {
        return monitors.values().stream().mapToLong(ProtocolMonitor::refusals).sum();
    }

    long calls() {
        return (long) registry.find(CALLS).counters().stream()
                .mapToDouble(Counter::count)
                .sum();
    }

    private Monitor of(String protocol) {
        return monitors.computeIfAbsent(protocol, name -> new ProtocolMonitor(name, registry, clock));
    }
}
