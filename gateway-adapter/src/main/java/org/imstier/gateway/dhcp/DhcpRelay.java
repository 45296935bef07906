package org.imstier.gateway.dhcp;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.path.Datagrams;

/** The relay agent's socket, which the APNs that use its address share. */
public final class DhcpRelay implements AutoCloseable {
    private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);

    /** Enough attempts for dnsmasq, which takes three seconds to see that an address is free. */
    private static final int ATTEMPTS = 5;

    private final InetSocketAddress local;
    private final Datagrams socket;
    private final Scheduler scheduler;
    private final Map<Long, Waiting> waiting = new ConcurrentHashMap<>();

    private record Waiting(Set<Integer> types, CompletableFuture<DhcpMessage> reply) {}

    public DhcpRelay(InetSocketAddress local, Datagrams socket, Scheduler scheduler) {
        this.local = local;
        this.socket = socket;
        this.scheduler = scheduler;
    }

    public void open() {
        socket.open((datagram, sender) -> DhcpMessage.decode(datagram).ifPresent(reply -> {
            Waiting request = waiting.get(reply.transaction());
            if (request != null && request.types().contains(reply.type())) {
                request.reply().complete(reply);
            }
        }));
    }

    @Override
    public void close() {
        socket.close();
    }

    void send(DhcpMessage message, String client, InetSocketAddress server) {
        socket.send(message.encode(client, IpAddress.of(local.getAddress())), server);
    }

    /** Fails with a {@link TimeoutException} if no reply of those types comes. */
    CompletableFuture<DhcpMessage> ask(
            DhcpMessage request, String client, InetSocketAddress server, Set<Integer> replyTypes) {
        Waiting entry = new Waiting(replyTypes, new CompletableFuture<>());
        waiting.put(request.transaction(), entry);
        attempt(1, () -> send(request, client, server), entry.reply());
        return entry.reply().whenComplete((reply, failure) -> waiting.remove(request.transaction(), entry));
    }

    private void attempt(int number, Runnable sending, CompletableFuture<DhcpMessage> reply) {
        if (number > ATTEMPTS) {
            reply.completeExceptionally(
                    new TimeoutException("the DHCP server answered none of " + ATTEMPTS + " attempts"));
        } else if (!reply.isDone()) {
            sending.run();
            scheduler.after(RETRY_PAUSE, () -> attempt(number + 1, sending, reply));
        }
    }
}
