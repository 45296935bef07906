package org.imstier.gtp.path;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.Tickers;
import org.imstier.common.data.Octets;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A GSN's GTP-C socket. It answers Echo and malformed requests itself, gives a repeated request the response that the
 * first one got, and hands each other request to its handler once.
 */
public final class ControlEndpoint implements AutoCloseable {
    public static final int PORT = 2123;

    private static final Logger log = LoggerFactory.getLogger(ControlEndpoint.class);
    private static final int MAX_REMEMBERED_OCTETS = 64 << 20;
    /** Roughly what a remembered response takes beside its request. */
    private static final int ENTRY_OCTETS = 400;

    private final UdpSocket socket;
    private final OutgoingRequests outgoing;
    private final Cache<Received, CompletableFuture<Optional<Octets>>> responses;

    /** The GSN behind the socket. */
    public interface Handler {
        /** Must not block. An empty result ignores the request; a {@link GtpException} rejects it. */
        CompletableFuture<Optional<GtpMessage>> handle(GtpMessage request);
    }

    /** A repeat is the same octets from the same port: a new request may reuse a sequence number. */
    private record Received(InetSocketAddress sender, Octets datagram) {}

    public ControlEndpoint(InetSocketAddress address, Retransmission retransmission, Scheduler scheduler, Clock clock) {
        this.socket = new UdpSocket(address);
        this.outgoing = new OutgoingRequests(socket, retransmission, scheduler);
        this.responses = CacheBuilder.newBuilder()
                .maximumWeight(MAX_REMEMBERED_OCTETS)
                .weigher((Received request, Object response) ->
                        ENTRY_OCTETS + request.datagram().length())
                .expireAfterWrite(retransmission.total())
                .ticker(Tickers.of(clock))
                .build();
    }

    public void open(int restartCounter, Handler handler) {
        Handler withEcho = request -> request.type() == MessageType.ECHO_REQUEST
                ? completedFuture(Optional.of(GtpMessage.echoResponse(restartCounter)))
                : handler.handle(request);
        socket.open((datagram, sender) -> receive(datagram, sender, withEcho));
    }

    /** Fails with a {@link TimeoutException} after N3-REQUESTS attempts. */
    public CompletableFuture<GtpMessage> request(GtpMessage request, InetSocketAddress peer) {
        return outgoing.send(request, peer);
    }

    @Override
    public void close() {
        socket.close();
    }

    private void receive(Octets datagram, InetSocketAddress sender, Handler handler) {
        if (GtpPacket.needsVersionNotSupported(datagram)) {
            notify(MessageType.VERSION_NOT_SUPPORTED, InformationElements.NONE, sender);
            return;
        }
        GtpPacket packet = GtpPacket.decode(datagram).orElse(null);
        MessageType type = packet == null ? null : MessageType.of(packet.type()).orElse(null);
        if (packet == null || type == null) {
            log.debug("Dropped a short or unknown message from {}", sender); // 11.1.2, 11.1.3
        } else if (type.response().isEmpty()) {
            outgoing.onResponse(packet, sender);
        } else {
            onRequest(new Received(sender, datagram), type, packet, handler);
        }
    }

    private void onRequest(Received received, MessageType type, GtpPacket packet, Handler handler) {
        InetSocketAddress sender = received.sender();
        CompletableFuture<Optional<Octets>> response = responses.getIfPresent(received);
        if (response == null) {
            response = Futures.attempt(() -> handler.handle(GtpMessage.decode(packet)))
                    .exceptionally(failure -> reject(type, Futures.cause(failure), sender))
                    .thenApply(message -> message.map(m -> m.encode(packet.sequence())));
            responses.put(received, response);
        } else if (!response.isDone()) {
            return; // The first copy's response will serve both.
        }
        Futures.detach(
                response.thenAccept(octets -> octets.ifPresent(datagram -> socket.send(datagram, sender))),
                failure -> log.error("No response could be built for {}", sender, failure));
    }

    private Optional<GtpMessage> reject(MessageType type, Throwable failure, InetSocketAddress sender) {
        Cause cause = Cause.SYSTEM_FAILURE;
        if (failure instanceof GtpException rejection) {
            cause = rejection.gtpCause();
            log.info("{} from {} gets {}: {}", type, sender, cause, Futures.describe(failure));
        } else {
            log.error("{} from {} failed", type, sender, failure);
        }
        if (cause.equals(Cause.UNKNOWN_MANDATORY_EXTENSION_HEADER)) {
            InformationElements none = InformationElements.NONE.with(IeType.EXTENSION_HEADER_TYPE_LIST, Octets.EMPTY);
            notify(MessageType.SUPPORTED_EXTENSION_HEADERS_NOTIFICATION, none, sender);
        }
        // An Echo Response has no cause to reject with.
        return type == MessageType.ECHO_REQUEST
                ? Optional.empty()
                : Optional.of(GtpMessage.responseTo(type, Teid.NONE, cause));
    }

    private void notify(MessageType type, InformationElements elements, InetSocketAddress peer) {
        socket.send(new GtpMessage(type, Teid.NONE, elements).encode(0), peer);
    }
}
