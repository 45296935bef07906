package org.imstier.gateway.userplane;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Ticker;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.time.Duration;
import org.imstier.common.id.Apn;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.ip.IpPacket;

/** Lets the later fragments of a packet be classified like its first, which alone has the ports. */
final class Fragments {
    private static final int MAX_PACKETS = 10_000;
    private static final Duration RETENTION = Duration.ofSeconds(5);

    private final Cache<Key, IpPacket.Transport> firsts;

    private record Key(Apn apn, IpAddress source, IpAddress destination, int protocol, long identification) {}

    Fragments(Ticker ticker) {
        firsts = CacheBuilder.newBuilder()
                .maximumSize(MAX_PACKETS)
                .expireAfterWrite(RETENTION)
                .ticker(ticker)
                .build();
    }

    /** A fragment that has overtaken the first stays without ports. */
    IpPacket complete(Apn apn, IpPacket packet) {
        IpPacket.Fragment fragment = packet.fragment();
        if (fragment == null) {
            return packet;
        }
        Key key = new Key(apn, packet.source(), packet.destination(), packet.protocol(), fragment.identification());
        if (fragment.first()) {
            firsts.put(key, packet.transport());
            return packet;
        }
        return packet.with(requireNonNullElse(firsts.getIfPresent(key), packet.transport()));
    }
}
