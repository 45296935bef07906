package org.imstier.gateway.dhcp;

import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.jspecify.annotations.Nullable;

/** Leases, renews and releases addresses at one server (RFC 2131 4.4). */
public record DhcpClient(DhcpRelay relay, InetSocketAddress server, Clock clock) {
    private static final Set<Integer> VERDICTS = Set.of(DhcpMessage.ACK, DhcpMessage.NAK);

    private static final SecureRandom RANDOM = new SecureRandom();

    /**
     * @param wanted the address to ask for, which the server need not give
     * @return empty if the server refuses; a {@link TimeoutException} if it is silent, as it is when it has no address
     *     left
     */
    public CompletableFuture<Optional<DhcpLease>> lease(String client, @Nullable IpAddress wanted) {
        long transaction = newTransaction();
        Map<Integer, Octets> wish = wanted == null ? Map.of() : Map.of(DhcpMessage.REQUESTED_ADDRESS, wanted.octets());
        return relay.ask(
                        message(transaction, DhcpMessage.DISCOVER, DhcpMessage.NO_ADDRESS, wish),
                        client,
                        server,
                        Set.of(DhcpMessage.OFFER))
                .thenCompose(offer -> {
                    Map<Integer, Octets> choice = Map.of(
                            DhcpMessage.REQUESTED_ADDRESS,
                            offer.address().octets(),
                            DhcpMessage.SERVER_IDENTIFIER,
                            serverOf(offer).octets());
                    return request(message(transaction, DhcpMessage.REQUEST, DhcpMessage.NO_ADDRESS, choice), client);
                });
    }

    /** @return empty if the address is to be given up */
    public CompletableFuture<Optional<DhcpLease>> renew(DhcpLease lease) {
        return request(message(newTransaction(), DhcpMessage.REQUEST, lease.address(), Map.of()), lease.client())
                .thenApply(renewed -> renewed.filter(longer -> longer.address().equals(lease.address())));
    }

    /** Sends DHCPRELEASE, which has no reply. If it is lost, the lease runs out. */
    public void release(DhcpLease lease) {
        Map<Integer, Octets> lender =
                Map.of(DhcpMessage.SERVER_IDENTIFIER, lease.server().octets());
        relay.send(message(newTransaction(), DhcpMessage.RELEASE, lease.address(), lender), lease.client(), server);
    }

    /** Sends DHCPREQUEST. The lease counts from when it was asked for (RFC 2131 4.4.1). */
    private CompletableFuture<Optional<DhcpLease>> request(DhcpMessage request, String client) {
        Instant asked = clock.instant();
        return relay.ask(request, client, server, VERDICTS)
                .thenApply(reply -> reply.time(DhcpMessage.LEASE_TIME)
                        .filter(length -> reply.type() == DhcpMessage.ACK
                                && !reply.address().isUnspecified())
                        .map(length -> new DhcpLease(
                                client,
                                reply.address(),
                                serverOf(reply),
                                asked.plus(reply.time(DhcpMessage.RENEWAL_TIME).orElse(length.dividedBy(2))),
                                asked.plus(length))));
    }

    private IpAddress serverOf(DhcpMessage reply) {
        return reply.server().orElseGet(() -> IpAddress.of(server.getAddress()));
    }

    private long newTransaction() {
        return Integer.toUnsignedLong(RANDOM.nextInt());
    }

    private static DhcpMessage message(long transaction, int type, IpAddress own, Map<Integer, Octets> more) {
        Map<Integer, Octets> options = new LinkedHashMap<>(Map.of(DhcpMessage.MESSAGE_TYPE, Octets.of(type)));
        options.putAll(more);
        return new DhcpMessage(transaction, own, options);
    }
}
