package org.imstier.gtp.path;

import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.monitor.Monitor;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.extension.Extension;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A GSN's GTP-C socket. It answers Echo and malformed requests itself, and follows its peers' restart counters. */
public final class ControlEndpoint implements AutoCloseable {
    public static final int PORT = 2123;
    private static final Logger log = LoggerFactory.getLogger(ControlEndpoint.class);
    private static final GtpMessage ECHO =
            new GtpMessage(MessageType.ECHO_REQUEST, Teid.NONE, InformationElements.NONE);

    private final Datagrams socket;
    private final PathSettings settings;
    private final int restartCounter;
    private final Monitor monitor;
    private final PeerStates paths;
    private final IncomingRequests incoming;
    private final OutgoingRequests outgoing;

    public ControlEndpoint(
            Datagrams socket, PathSettings settings, int restartCounter, Scheduler scheduler, Clock clock) {
        this(socket, settings, restartCounter, Monitor.NONE, scheduler, clock);
    }

    public ControlEndpoint(
            Datagrams socket,
            PathSettings settings,
            int restartCounter,
            Monitor monitor,
            Scheduler scheduler,
            Clock clock) {
        this.monitor = monitor;
        this.socket = socket;
        this.settings = settings;
        this.restartCounter = restartCounter;
        this.paths = new PeerStates(settings);
        this.incoming = new IncomingRequests(socket, settings, paths, monitor, scheduler, clock);
        this.outgoing = new OutgoingRequests(socket, settings.retransmission(), monitor, scheduler);
    }

    /** @param restartCounters those that the peers had when the node last ran */
    public void open(Gsn gsn, Map<IpAddress, Integer> restartCounters) {
        restartCounters.forEach(paths::noteRestartCounter);
        socket.open((datagram, sender) -> receive(new IncomingRequests.Received(sender, datagram), gsn));
    }

    public PathSettings settings() {
        return settings;
    }

    public boolean knowsExtensions(IpAddress peer) {
        return paths.knowsExtensions(peer);
    }

    /** Fails with a {@link TimeoutException} after the wait time of the settings. */
    public CompletableFuture<GtpMessage> request(GtpMessage request, IpAddress peer) {
        return request(request, peer, settings.waitTime(), late -> {});
    }

    /**
     * @param wait how long it waits, however many attempts fit into that. A peer that knows the extension is told
     * @param onLate gets a response that comes after that
     */
    public CompletableFuture<GtpMessage> request(
            GtpMessage request, IpAddress peer, Duration wait, Consumer<GtpMessage> onLate) {
        GtpMessage counted = request.withRecovery(restartCounter);
        GtpMessage timed =
                knowsExtensions(peer) ? settings.extensions().add(counted, new Extension.WaitTime(wait)) : counted;
        return outgoing.send(timed, peer.withPort(PORT), wait, onLate);
    }

    /** Sends an Echo Request, which also tells a peer that knows the extension our wait time. */
    public CompletableFuture<GtpMessage> echo(IpAddress peer) {
        return request(ECHO, peer);
    }

    /** Carries an extension in an Echo Request, which a standard peer answers with none. */
    public CompletableFuture<Optional<Extension>> ask(Extension question, IpAddress peer) {
        return outgoing.send(
                        settings.extensions().add(ECHO, question), peer.withPort(PORT), settings.waitTime(), late -> {})
                .thenApply(
                        response -> settings.extensions().in(response).stream().findFirst());
    }

    @Override
    public void close() {
        incoming.close();
        socket.close();
    }

    private void receive(IncomingRequests.Received received, Gsn gsn) {
        if (GtpPacket.needsVersionNotSupported(received.datagram())) {
            notify(MessageType.VERSION_NOT_SUPPORTED, InformationElements.NONE, received.sender());
            return;
        }
        monitor.up(received.peer().toString());
        GtpPacket packet = GtpPacket.decode(received.datagram()).orElse(null);
        MessageType type = packet == null ? null : MessageType.of(packet.type()).orElse(null);
        if (packet == null || type == null) {
            log.debug("Dropped a short or unknown message from {}", received.sender()); // 11.1.2, 11.1.3
        } else if (type.response().isEmpty()) {
            outgoing.onResponse(packet, received.sender(), response -> noteRecovery(response, received.peer(), gsn));
        } else if (!incoming.answerAsRepeat(received)) {
            try {
                GtpMessage request = GtpMessage.decode(packet);
                noteRecovery(request, received.peer(), gsn);
                incoming.handle(received, request, packet.sequence(), gsn, restartCounter);
            } catch (GtpException malformed) {
                reject(type, packet.sequence(), malformed, received);
            }
        }
    }

    private void noteRecovery(GtpMessage message, IpAddress peer, Gsn gsn) {
        message.elements().first(IeType.RECOVERY).map(value -> value.at(0)).ifPresent(counter -> {
            PeerStates.Recovery recovery = paths.noteRestartCounter(peer, counter);
            if (recovery == PeerStates.Recovery.RESTARTED) {
                incoming.abandon(peer);
                monitor.error(peer.toString(), "it has restarted");
            }
            if (recovery != PeerStates.Recovery.SAME) {
                gsn.onRecovery(peer, counter, recovery == PeerStates.Recovery.RESTARTED);
            }
        });
    }

    private void reject(MessageType type, int sequence, GtpException fault, IncomingRequests.Received received) {
        monitor.begin(Monitor.Way.IN, type.title())
                .end(Integer.toString(fault.gtpCause().value()), true);
        monitor.error(received.peer().toString(), "its " + type.title() + " was malformed: " + Futures.describe(fault));
        if (fault.gtpCause().equals(Cause.UNKNOWN_MANDATORY_EXTENSION_HEADER)) {
            InformationElements none = InformationElements.NONE.with(IeType.EXTENSION_HEADER_TYPE_LIST, Octets.EMPTY);
            notify(MessageType.SUPPORTED_EXTENSION_HEADERS_NOTIFICATION, none, received.sender());
        }
        // An Echo Response has no cause to reject with.
        if (type != MessageType.ECHO_REQUEST) {
            socket.send(
                    IncomingRequests.rejection(type, Teid.NONE, fault, received.peer())
                            .encode(sequence),
                    received.sender());
        }
    }

    private void notify(MessageType type, InformationElements elements, InetSocketAddress peer) {
        socket.send(new GtpMessage(type, Teid.NONE, elements).encode(0), peer);
    }
}
