package org.imstier.gtp.path;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;

/** Numbers our requests, repeats them until they are answered, and matches their responses. */
final class OutgoingRequests {
    private static final int SEQUENCE_NUMBERS = 1 << 16;

    private final UdpSocket socket;
    private final Retransmission retransmission;
    private final Scheduler scheduler;
    private final Map<Key, CompletableFuture<GtpMessage>> waiting = new ConcurrentHashMap<>();
    // A random start keeps a restarted node clear of the responses that its peers have cached.
    private final AtomicInteger nextSequence = new AtomicInteger(new SecureRandom().nextInt(SEQUENCE_NUMBERS));

    private record Key(InetAddress peer, int sequence, int responseType) {}

    OutgoingRequests(UdpSocket socket, Retransmission retransmission, Scheduler scheduler) {
        this.socket = socket;
        this.retransmission = retransmission;
        this.scheduler = scheduler;
    }

    CompletableFuture<GtpMessage> send(GtpMessage request, InetSocketAddress peer) {
        int sequence = Math.floorMod(nextSequence.getAndIncrement(), SEQUENCE_NUMBERS);
        Key key = new Key(
                peer.getAddress(),
                sequence,
                request.type().response().orElseThrow().code());
        CompletableFuture<GtpMessage> response = new CompletableFuture<>();
        if (waiting.putIfAbsent(key, response) != null) {
            return failedFuture(new IllegalStateException("no sequence number is free toward " + peer));
        }
        attempt(1, request.encode(sequence), peer, response);
        return response.whenComplete((message, failure) -> waiting.remove(key));
    }

    /** A response that nothing waits for is a duplicate or a stray, and is dropped. */
    void onResponse(GtpPacket packet, InetSocketAddress sender) {
        CompletableFuture<GtpMessage> response =
                waiting.get(new Key(sender.getAddress(), packet.sequence(), packet.type()));
        if (response != null) {
            try {
                response.complete(GtpMessage.decode(packet));
            } catch (GtpException malformed) {
                response.completeExceptionally(malformed);
            }
        }
    }

    private void attempt(int number, Octets datagram, InetSocketAddress peer, CompletableFuture<GtpMessage> response) {
        if (response.isDone()) {
            return;
        }
        if (number > retransmission.n3Requests()) {
            response.completeExceptionally(new TimeoutException(
                    peer.getHostString() + " answered none of " + retransmission.n3Requests() + " attempts"));
            return;
        }
        socket.send(datagram, peer);
        scheduler.after(retransmission.t3Response(), () -> attempt(number + 1, datagram, peer, response));
    }
}
