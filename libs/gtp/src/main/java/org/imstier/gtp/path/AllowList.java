package org.imstier.gtp.path;

import com.google.common.util.concurrent.RateLimiter;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.function.Predicate;
import org.imstier.common.monitor.Monitor;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The nodes that a socket may receive from and send to. Checking sends too keeps a message from aiming traffic at a
 * victim.
 */
public final class AllowList implements Predicate<InetSocketAddress> {
    private static final Logger log = LoggerFactory.getLogger(AllowList.class);

    private final String setting;
    private final Monitor monitor;
    private final List<IpPrefix> ranges;
    private final RateLimiter complaints = RateLimiter.create(0.2);

    public AllowList(String setting, List<IpPrefix> ranges, Monitor monitor) {
        this.monitor = monitor;
        this.setting = setting;
        this.ranges = List.copyOf(ranges);
    }

    @Override
    public boolean test(InetSocketAddress peer) {
        IpAddress address = IpAddress.of(peer.getAddress());
        for (IpPrefix range : ranges) {
            if (range.contains(address)) {
                return true;
            }
        }
        if (complaints.tryAcquire()) {
            log.warn("Datagrams from or to {} are dropped: it is not among {}", address, setting);
            monitor.down(address.toString(), "it is not among " + setting);
        }
        return false;
    }
}
