package org.imstier.gtp.path;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.Consumer;
import org.imstier.common.concurrent.OverloadedException;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.monitor.Monitor;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;

/** Numbers our requests, repeats them until they are answered, and matches their responses. */
final class OutgoingRequests {
    private static final int SEQUENCE_NUMBERS = 1 << 16;
    private static final int COUNTERS = 1_024;

    /** How long a late response is still recognized after its request has timed out. */
    private static final Duration LINGER = Duration.ofMinutes(1);

    private final Datagrams socket;
    private final Retransmission retransmission;
    private final Monitor monitor;
    private final Scheduler scheduler;
    private final Map<Key, Waiting> waiting = new ConcurrentHashMap<>();

    /**
     * The next sequence number, by the hash of the peer. A peer may take a number that soon comes again for a
     * retransmission (TS 29.060 7.6). A random start keeps a restarted node clear of the responses that its peers have
     * cached.
     */
    private final AtomicIntegerArray nextSequences = new AtomicIntegerArray(
            new SecureRandom().ints(COUNTERS, 0, SEQUENCE_NUMBERS).toArray());

    private record Key(InetAddress peer, int sequence, int responseType) {}

    private record Waiting(CompletableFuture<GtpMessage> response, Consumer<GtpMessage> onLate) {}

    OutgoingRequests(Datagrams socket, Retransmission retransmission, Monitor monitor, Scheduler scheduler) {
        this.monitor = monitor;
        this.socket = socket;
        this.retransmission = retransmission;
        this.scheduler = scheduler;
    }

    CompletableFuture<GtpMessage> send(
            GtpMessage request, InetSocketAddress peer, Duration wait, Consumer<GtpMessage> onLate) {
        int sequence = Math.floorMod(
                nextSequences.getAndIncrement(Math.floorMod(peer.getAddress().hashCode(), COUNTERS)), SEQUENCE_NUMBERS);
        Key key = new Key(
                peer.getAddress(),
                sequence,
                request.type().response().orElseThrow().code());
        Waiting entry = new Waiting(new CompletableFuture<>(), onLate);
        Waiting holder =
                waiting.merge(key, entry, (old, fresh) -> old.response().isDone() ? fresh : old);
        if (!holder.equals(entry)) {
            return failedFuture(new OverloadedException("no sequence number is free toward " + peer));
        }
        Scheduler.Timer timer = scheduler.after(wait, () -> {
            monitor.down(
                    IpAddress.of(peer.getAddress()).toString(),
                    "it has not answered our " + request.type().title());
            scheduler.after(LINGER, () -> waiting.remove(key, entry));
            entry.response()
                    .completeExceptionally(new TimeoutException(
                            peer.getHostString() + " did not answer within " + wait.toMillis() + " ms"));
        });
        RequestMetrics.count(monitor.begin(Monitor.Way.OUT, request.type().title()), entry.response());
        attempt(1, request.encode(sequence), peer, entry.response());
        return entry.response().whenComplete((message, failure) -> timer.cancel());
    }

    /**
     * A response that nothing waits for is a duplicate or a stray, and is dropped.
     *
     * @param observer sees any other first
     */
    void onResponse(GtpPacket packet, InetSocketAddress sender, Consumer<GtpMessage> observer) {
        Waiting entry = waiting.remove(new Key(sender.getAddress(), packet.sequence(), packet.type()));
        if (entry == null) {
            return;
        }
        try {
            GtpMessage response = GtpMessage.decode(packet);
            observer.accept(response);
            if (!entry.response().complete(response)) {
                entry.onLate().accept(response);
            }
        } catch (GtpException malformed) {
            entry.response().completeExceptionally(malformed);
        }
    }

    private void attempt(int number, Octets datagram, InetSocketAddress peer, CompletableFuture<GtpMessage> response) {
        if (!response.isDone() && number <= retransmission.n3Requests()) {
            socket.send(datagram, peer);
            scheduler.after(retransmission.t3Response(), () -> attempt(number + 1, datagram, peer, response));
        }
    }
}
