package org.imstier.pcscf.ipsec;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.collect.EvictingQueue;
import io.netty.channel.EventLoop;
import java.io.IOException;
import java.time.Clock;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.ipsec.esp.Mechanism;
import org.imstier.ipsec.esp.Segments;
import org.imstier.ipsec.socket.TcpRelay;
import org.imstier.pcscf.ipsec.EspPackets.Ports;
import org.imstier.pcscf.ipsec.EspPackets.Segment;
import org.imstier.sip.message.MalformedMessageException;
import org.imstier.sip.message.MessageParser;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.Transport;
import org.imstier.sip.transport.Hop;
import org.imstier.sip.transport.ProtectedTransport;
import org.imstier.sip.transport.Protection;
import org.imstier.sip.transport.Receiver;
import org.imstier.sip.transport.TransportAddress;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries SIP over the security associations: UDP directly, and TCP through the kernel's stack. */
final class EspTransport implements ProtectedTransport {
    private static final Logger log = LoggerFactory.getLogger(EspTransport.class);
    private static final int REMEMBERED_REQUESTS = 1_024;

    private final EspSockets sockets;
    private final SecurityAssociations associations;
    private final EspPackets packets;
    private final UnprotectedPort unprotected;
    private final IpsecDrops drops;
    private final Clock clock;
    private final Map<LineKey, TcpRelay.Line> lines = new HashMap<>();

    /** The transactions that have gone over a current set while a new one was waiting. */
    private final Queue<String> sentDuringChangeover = EvictingQueue.create(REMEMBERED_REQUESTS);

    private @Nullable Receiver receiver;

    private record LineKey(Mechanism own, Mechanism ue, Ports ports) {
        static LineKey of(SaSet set, Ports ports) {
            return new LineKey(set.own(), set.ue(), ports);
        }
    }

    EspTransport(EspSockets sockets, SecurityAssociations associations, IpsecDrops drops, EventLoop loop, Clock clock) {
        this.sockets = sockets;
        this.associations = associations;
        this.packets = new EspPackets(sockets, associations, drops, new Scheduler(loop), this::onSegment);
        this.unprotected = new UnprotectedPort(sockets, drops, loop);
        this.drops = drops;
        this.clock = clock;
    }

    @Override
    public void listen(Receiver given) {
        receiver = given;
        associations.start(set -> Stream.of(Ports.values())
                .forEach(ports -> Optional.ofNullable(lines.remove(LineKey.of(set, ports)))
                        .ifPresent(TcpRelay.Line::close)));
        sockets.relay().start();
        packets.start();
        unprotected.open();
    }

    @Override
    public CompletableFuture<Void> send(SipMessage message, Hop hop) {
        return send(message, message.encode(), hop);
    }

    @Override
    public CompletableFuture<Void> send(SipMessage message, byte[] encoded, Hop hop) {
        TransportAddress peer = hop.address();
        Supplier<Optional<CompletableFuture<Void>>> attempt =
                () -> setFor(peer).map(set -> send(message, encoded, hop, set));
        return attempt.get()
                .orElseGet(() -> associations
                        .load(peer.address())
                        .thenCompose(loaded -> attempt.get()
                                .orElseGet(() -> failedFuture(new IOException("it has no security association")))));
    }

    @Override
    public boolean mayBeConnected(TransportAddress peer) {
        return setFor(peer).flatMap(set -> connectedLine(set, peer)).isPresent();
    }

    @Override
    public void onUnprotectedResponse(TransportAddress source) {
        drops.countUnprotected();
    }

    @Override
    public void close() {
        unprotected.close();
        sockets.close();
    }

    /** The set that a request came on, for as long as that lasts, and otherwise the one in use. */
    private Optional<SaSet> setFor(TransportAddress peer) {
        Protection protection = requireNonNull(peer.protection());
        return associations
                .known(peer.address())
                .find(protection.spi())
                .or(() -> setIn(SaSet.State.CURRENT, peer))
                .or(() -> setIn(SaSet.State.NEW, peer));
    }

    private Optional<SaSet> setIn(SaSet.State state, TransportAddress peer) {
        return associations.known(peer.address()).all().stream()
                .filter(set -> set.state() == state
                        && set.ue().serverPort()
                                == requireNonNull(peer.protection()).serverPort())
                .findFirst();
    }

    private CompletableFuture<Void> send(SipMessage message, byte[] encoded, Hop hop, SaSet set) {
        TransportAddress peer = hop.address();
        if (peer.transport() == Transport.UDP) {
            // Responses leave from our client port too (TS 33.203 7.1).
            Segment datagram = new Segment(
                    peer.address(),
                    forRepeat(message, peer).orElse(set),
                    Ports.OUR_CLIENT,
                    Segments.UDP,
                    Segments.datagram(Octets.owning(encoded)));
            return packets.send(datagram)
                    ? Futures.done()
                    : failedFuture(new IOException("ESP could not be sent to it"));
        }
        if (hop.serverName() == null) {
            return connectedLine(set, peer)
                    .map(line -> line.send(message))
                    .orElseGet(() -> failedFuture(new IOException("its connection is closed")));
        }
        try {
            return line(peer.address(), set, Ports.OUR_CLIENT).send(message);
        } catch (IOException e) {
            return failedFuture(e);
        }
    }

    /** Some UEs delete their old set at the 200, so a request that has to be repeated goes over the new one. */
    private Optional<SaSet> forRepeat(SipMessage message, TransportAddress peer) {
        Optional<SaSet> waiting = message instanceof SipRequest ? setIn(SaSet.State.NEW, peer) : Optional.empty();
        if (waiting.isEmpty() || sentDuringChangeover.contains(message.topVia().branch())) {
            return waiting;
        }
        sentDuringChangeover.add(message.topVia().branch());
        return Optional.empty();
    }

    /** The connection with that port of the UE, or else the other. */
    private Optional<TcpRelay.Line> connectedLine(SaSet set, TransportAddress peer) {
        return Stream.of(Ports.values())
                .sorted(Comparator.comparing(ports -> ports.theirs(set) != peer.port()))
                .flatMap(ports -> Stream.ofNullable(lines.get(LineKey.of(set, ports))))
                .filter(TcpRelay.Line::isConnected)
                .findFirst();
    }

    private TcpRelay.Line line(IpAddress ue, SaSet set, Ports ports) throws IOException {
        TcpRelay.Line line = lines.get(LineKey.of(set, ports));
        if (line == null) {
            line = sockets.relay().newLine(ports == Ports.OUR_SERVER, new Inbound(ue, set, ports, Transport.TCP));
            lines.put(LineKey.of(set, ports), line);
        }
        return line;
    }

    private void onSegment(Segment segment) {
        if (segment.protocol() == Segments.TCP) {
            try {
                line(segment.ue(), segment.set(), segment.ports()).receive(segment.octets());
            } catch (IOException e) {
                log.warn("A connection of {} is turned away: {}", segment.ue(), e.getMessage());
            }
            return;
        }
        Inbound inbound = new Inbound(segment.ue(), segment.set(), segment.ports(), Transport.UDP);
        try {
            inbound.onMessage(
                    MessageParser.parse(Segments.dataOf(segment.octets()).toByteArray()));
        } catch (MalformedMessageException fault) {
            inbound.onMalformed(fault);
        }
    }

    /** What comes over one pair of ports. */
    private final class Inbound implements TcpRelay.Peer {
        private final SaSet set;
        private final Ports ports;
        private final TransportAddress source;

        Inbound(IpAddress ue, SaSet set, Ports ports, Transport transport) {
            this.set = set;
            this.ports = ports;
            this.source = new TransportAddress(
                    transport, ue, ports.theirs(set), new Protection(set.ue().serverPort(), set.id()));
        }

        @Override
        public void transmit(Octets segment) {
            packets.send(new Segment(source.address(), set, ports, Segments.TCP, segment));
        }

        @Override
        public void onMessage(SipMessage message) {
            IpAddress ue = source.address();
            SaSet.State state =
                    associations.known(ue).find(set.id()).map(SaSet::state).orElse(null);
            boolean isRegister = message instanceof SipRequest request && request.is(Method.REGISTER);
            if (state == null || (state == SaSet.State.TEMPORARY && !isRegister)) {
                drops.count(IpsecDrops.Reason.NOT_ESTABLISHED);
                return;
            }
            // A REGISTER may be the repeat of the one whose 200 was lost.
            if (state == SaSet.State.NEW && !isRegister) {
                Futures.detach(
                        associations.change(ue, sets -> sets.usedByUe(set.id(), clock.instant())),
                        failure -> log.debug("{} keeps its old set for now: {}", ue, Futures.describe(failure)));
            }
            requireNonNull(receiver).onMessage(message, source);
        }

        @Override
        public void onMalformed(MalformedMessageException fault) {
            requireNonNull(receiver).onMalformed(fault, source);
        }

        /** Our requests are sent to whichever set is in use, so only that one's end can fail them. */
        @Override
        public void onClosed() {
            int serverPort = set.ue().serverPort();
            TransportAddress inUse =
                    new TransportAddress(Transport.TCP, source.address(), serverPort, Protection.at(serverPort));
            if (ports == Ports.OUR_CLIENT
                    && setFor(inUse).filter(current -> current.id() == set.id()).isPresent()) {
                requireNonNull(receiver).onConnectionClosed(inUse);
            }
        }
    }
}
