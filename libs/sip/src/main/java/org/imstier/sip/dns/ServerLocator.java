package org.imstier.sip.dns;

import com.google.common.base.Ascii;
import com.google.common.base.Suppliers;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.SipServer;
import org.imstier.sip.message.Transport;
import org.imstier.sip.transport.TransportAddress;
import org.xbill.DNS.AAAARecord;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.Cache;
import org.xbill.DNS.ExtendedResolver;
import org.xbill.DNS.Lookup;
import org.xbill.DNS.NAPTRRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Resolver;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.Type;
import org.xbill.DNS.hosts.HostsFileParser;

/**
 * Finds the addresses of a server by NAPTR, SRV and address records (RFC 3263 4). It blocks, and keeps records for
 * their TTL.
 */
public final class ServerLocator {
    private static final Duration TIMEOUT = Duration.ofSeconds(2);
    private static final int LONGEST_NEGATIVE_TTL_SECONDS = 30;
    private static final Map<Transport, String> NAPTR_SERVICES =
            Map.of(Transport.UDP, "SIP+D2U", Transport.TCP, "SIP+D2T", Transport.TLS, "SIPS+D2T");
    private static final Map<Transport, String> SRV_PREFIXES =
            Map.of(Transport.UDP, "_sip._udp.", Transport.TCP, "_sip._tcp.", Transport.TLS, "_sips._tcp.");

    private final Supplier<Resolver> resolver;
    private final Cache cache = new Cache();
    private final Set<Transport> transports;

    /** Makes the weighted order of servers differ between processes, and stay the same in each. */
    private final long seed = new SecureRandom().nextLong();

    /** @param host the name that has the address: the server's own, or the target of an SRV record */
    public record Location(String host, TransportAddress address) {}

    /** @param nameServers empty for those of the system */
    public ServerLocator(List<InetSocketAddress> nameServers, Set<Transport> transports) {
        this.transports = Set.copyOf(transports);
        this.resolver = Suppliers.memoize(() -> {
            Resolver made = nameServers.isEmpty()
                    ? new ExtendedResolver()
                    : new ExtendedResolver(
                            nameServers.stream().map(SimpleResolver::new).toArray(Resolver[]::new));
            made.setTimeout(TIMEOUT);
            return made;
        });
        cache.setMaxNCache(LONGEST_NEGATIVE_TTL_SECONDS);
    }

    /**
     * @return in the order in which they are to be tried; empty if the name has none
     * @throws IOException if DNS gave no answer, so that nothing is known
     */
    public List<Location> locate(SipServer server) throws IOException {
        SipPeer plain = server.toPeer();
        if (isKnownLocally(server.host())) {
            return at(plain, systemAddressesOf(server.host()));
        }
        List<Location> found = new ArrayList<>();
        if (server.port() == null) {
            for (Map.Entry<Transport, String> service : servicesOf(server)) {
                found.addAll(byService(service.getKey(), service.getValue()));
            }
        }
        return found.isEmpty() ? at(plain, addressesOf(server.host())) : found;
    }

    /** The names of the SRV records to ask for, the preferred first (4.1). */
    private List<Map.Entry<Transport, String>> servicesOf(SipServer server) throws IOException {
        Transport given = server.transport();
        List<Map.Entry<Transport, String>> named = given != null
                ? List.of()
                : lookUp(server.host(), Type.NAPTR, NAPTRRecord.class).stream()
                        .filter(naptr -> Ascii.equalsIgnoreCase(naptr.getFlags(), "s"))
                        .sorted(Comparator.comparingInt(NAPTRRecord::getOrder)
                                .thenComparingInt(NAPTRRecord::getPreference))
                        .flatMap(naptr -> transports.stream()
                                .filter(transport -> naptr.getService().equalsIgnoreCase(NAPTR_SERVICES.get(transport)))
                                .map(transport -> Map.entry(
                                        transport, naptr.getReplacement().toString())))
                        .toList();
        return !named.isEmpty()
                ? named
                : Stream.of(Transport.values())
                        .filter(transport -> given == null ? transports.contains(transport) : transport == given)
                        .map(transport -> Map.entry(transport, SRV_PREFIXES.get(transport) + server.host()))
                        .toList();
    }

    private List<Location> byService(Transport transport, String name) throws IOException {
        List<SRVRecord> records = lookUp(name, Type.SRV, SRVRecord.class).stream()
                // A target of "." says that there is no such service (RFC 2782).
                .filter(srv -> srv.getTarget().labels() > 1 && srv.getPort() > 0)
                .sorted(Comparator.comparingInt(SRVRecord::getPriority).thenComparingDouble(this::draw))
                .toList();
        List<Location> found = new ArrayList<>();
        for (SRVRecord srv : records) {
            String host = srv.getTarget().toString(true);
            found.addAll(at(
                    new SipPeer(transport, host, srv.getPort()),
                    isKnownLocally(host)
                            ? systemAddressesOf(host)
                            : addressesOf(srv.getTarget().toString())));
        }
        return found;
    }

    /** The lowest draw comes first, with a chance that is in proportion to its weight. */
    private double draw(SRVRecord srv) {
        return new SplittableRandom(seed + Objects.hash(srv.getTarget(), srv.getPort())).nextExponential()
                / (srv.getWeight() + Double.MIN_NORMAL);
    }

    private List<InetAddress> addressesOf(String host) throws IOException {
        return Stream.concat(
                        lookUp(host, Type.A, ARecord.class).stream().map(ARecord::getAddress),
                        lookUp(host, Type.AAAA, AAAARecord.class).stream().map(AAAARecord::getAddress))
                // Name servers rotate their records, and a registration's requests should stay with one server.
                .sorted(Comparator.<InetAddress>comparingInt(address -> address.getAddress().length)
                        .thenComparingLong(address -> new SplittableRandom(seed + address.hashCode()).nextLong()))
                .toList();
    }

    private <R> List<R> lookUp(String name, int type, Class<R> kind) throws IOException {
        Lookup lookup = new Lookup(name, type);
        lookup.setResolver(resolver.get());
        lookup.setCache(cache);
        org.xbill.DNS.Record[] records = lookup.run();
        // A server that refuses a question has answered it, as one without a record of that type has.
        if (lookup.getResult() == Lookup.TRY_AGAIN) {
            throw new IOException(
                    "DNS gave no " + Type.string(type) + " records of " + name + ": " + lookup.getErrorString());
        }
        return records == null
                ? List.of()
                : Stream.of(records).filter(kind::isInstance).map(kind::cast).toList();
    }

    private static boolean isKnownLocally(String host) throws IOException {
        if (IpAddress.tryParse(host).isPresent()) {
            return true;
        }
        Name name = Name.fromString(host, Name.root);
        HostsFileParser hosts = new HostsFileParser();
        return hosts.getAddressForHost(name, Type.A).isPresent()
                || hosts.getAddressForHost(name, Type.AAAA).isPresent();
    }

    private static List<InetAddress> systemAddressesOf(String host) throws IOException {
        return List.of(InetAddress.getAllByName(host));
    }

    private static List<Location> at(SipPeer peer, List<InetAddress> addresses) {
        return addresses.stream()
                .map(address -> new Location(
                        peer.host(), new TransportAddress(peer.transport(), IpAddress.of(address), peer.port())))
                .toList();
    }
}
