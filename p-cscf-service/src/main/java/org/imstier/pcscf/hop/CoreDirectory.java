package org.imstier.pcscf.hop;

import static java.util.function.Predicate.not;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.dns.ServerLocator;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipServer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The addresses of the configured nodes. It follows DNS on a thread of its own, so that no request waits for that. */
public final class CoreDirectory implements AutoCloseable {
    private static final Logger log = LoggerFactory.getLogger(CoreDirectory.class);

    /** Records are kept for their TTL, so most rounds ask no name server. */
    private static final Duration REFRESH_PAUSE = Duration.ofSeconds(2);

    private final ServerLocator locator;
    private final Duration retention;
    private final Clock clock;
    private final Scheduler thread = new Scheduler("dns", 1);
    private final List<SipServer> servers;
    private final Set<SipServer> failing = new HashSet<>();
    private final Map<CoreNode, Instant> lastSeen = new ConcurrentHashMap<>();
    private volatile List<CoreNode> nodes;

    /** @param retention how long a node that has left DNS may still be in dialogs */
    public CoreDirectory(List<SipServer> servers, ServerLocator locator, Duration retention, Clock clock) {
        this.servers = servers.stream().distinct().toList();
        this.locator = locator;
        this.retention = retention;
        this.clock = clock;
        List<CoreNode> found = new ArrayList<>();
        for (SipServer server : this.servers) {
            try {
                found.addAll(locate(server));
            } catch (IOException e) {
                throw new IllegalArgumentException(
                        "the core's host " + server.host() + " is unknown: " + e.getMessage(), e);
            }
        }
        this.nodes = List.copyOf(found);
        if (servers.stream()
                .anyMatch(server -> IpAddress.tryParse(server.host()).isEmpty())) {
            thread.every(REFRESH_PAUSE, this::refresh);
        }
    }

    /** The nodes, in the order of the settings, and then of DNS. */
    List<CoreNode> current() {
        return nodes;
    }

    /** A node that has left DNS still has the dialogs that it was in. */
    List<CoreNode> concerning(SipRequest request) {
        return lastSeen.isEmpty() || !request.isInDialog()
                ? nodes
                : Stream.concat(nodes.stream(), lastSeen.keySet().stream()).toList();
    }

    @Override
    public void close() {
        thread.close();
    }

    private void refresh() {
        List<CoreNode> found =
                servers.stream().flatMap(server -> locateAgain(server).stream()).toList();
        Instant now = clock.instant();
        if (!found.equals(nodes)) {
            log.info(
                    "The core is now at {}",
                    found.stream().map(CoreNode::address).toList());
            nodes.stream().filter(not(found::contains)).forEach(gone -> lastSeen.put(gone, now));
            nodes = found;
        }
        lastSeen.entrySet()
                .removeIf(gone -> found.contains(gone.getKey())
                        || gone.getValue().plus(retention).isBefore(now));
    }

    /** Looks a server up again. If DNS is down, the server keeps the addresses that it had. */
    private List<CoreNode> locateAgain(SipServer server) {
        try {
            List<CoreNode> found = locate(server);
            failing.remove(server);
            return found;
        } catch (IOException e) {
            if (failing.add(server)) {
                log.warn("{} keeps the addresses that it had: {}", server, e.getMessage());
            }
            return nodes.stream()
                    .filter(node -> node.configured().equals(server))
                    .toList();
        }
    }

    private List<CoreNode> locate(SipServer server) throws IOException {
        List<CoreNode> found = locator.locate(server).stream()
                .map(location -> new CoreNode(server, location))
                .toList();
        if (found.isEmpty()) {
            throw new IOException("DNS has no address for it");
        }
        return found;
    }
}
