package org.imstier.pcscf.ipsec;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.ipsec.esp.EspCodec;
import org.imstier.ipsec.esp.EspException;
import org.imstier.ipsec.esp.Segments;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens and seals the ESP packets of the security associations (RFC 4303 3.3, 3.4). */
final class EspPackets {
    private static final Logger log = LoggerFactory.getLogger(EspPackets.class);

    /** The most addresses whose sets are read at once. Anyone can send an unknown SPI, and each costs a read. */
    private static final int MAX_LOADING = 256;

    private static final Duration PAUSE_AFTER_MISS = Duration.ofMillis(250);
    private static final int MAX_WAITING = 64;

    private final EspSockets sockets;
    private final SecurityAssociations associations;
    private final IpsecDrops drops;
    private final Scheduler loop;
    private final Consumer<Segment> receiver;
    private final EspCodec codec = new EspCodec();
    private final Map<IpAddress, List<Octets>> loading = new HashMap<>();
    private final Set<IpAddress> missed = new HashSet<>();

    /** The two pairs of ports of a set, each with an association in either direction. */
    enum Ports {
        /** The UE's client port, and our server port. */
        OUR_SERVER,
        /** The UE's server port, and our client port. */
        OUR_CLIENT;

        int ours(SaSet set) {
            return this == OUR_SERVER ? set.own().serverPort() : set.own().clientPort();
        }

        int theirs(SaSet set) {
            return this == OUR_SERVER ? set.ue().clientPort() : set.ue().serverPort();
        }

        long outboundSpi(SaSet set) {
            return this == OUR_SERVER ? set.ue().clientSpi() : set.ue().serverSpi();
        }
    }

    /** A UDP or TCP segment of a UE. */
    record Segment(IpAddress ue, SaSet set, Ports ports, int protocol, Octets octets) {}

    EspPackets(
            EspSockets sockets,
            SecurityAssociations associations,
            IpsecDrops drops,
            Scheduler loop,
            Consumer<Segment> receiver) {
        this.sockets = sockets;
        this.associations = associations;
        this.drops = drops;
        this.loop = loop;
        this.receiver = receiver;
    }

    void start() {
        sockets.all().forEach(end -> end.socket().start(loop, this::receive));
    }

    /** Sets the segment's ports and checksum. False if it could not be sent. */
    @CanIgnoreReturnValue
    boolean send(Segment segment) {
        IpAddress ue = segment.ue();
        SaSet set = segment.set();
        EspSockets.End end = sockets.toward(ue).orElse(null);
        if (end == null || associations.known(ue).find(set.id()).isEmpty()) {
            return false;
        }
        SequenceNumbers numbers = associations.numbers(ue, set);
        OptionalLong sequence = numbers.next();
        if (numbers.isRunningOut()) {
            associations.saveSoon(ue);
        }
        Ports ports = segment.ports();
        Octets addressed = Segments.addressed(
                segment.protocol(), segment.octets(), end.seenAs(), ports.ours(set), ue, ports.theirs(set));
        return sequence.isPresent()
                && end.socket()
                        .send(
                                codec.seal(
                                        ports.outboundSpi(set),
                                        new EspCodec.Payload(sequence.getAsLong(), segment.protocol(), addressed),
                                        set.own().algorithms(),
                                        set.keys()),
                                ue);
    }

    private void receive(IpAddress ue, Octets packet) {
        List<Octets> waiting = loading.get(ue);
        if (waiting != null && waiting.size() < MAX_WAITING) {
            waiting.add(packet);
        } else if (!openIfKnown(ue, packet)) {
            if (waiting == null && loading.size() < MAX_LOADING && !missed.contains(ue)) {
                load(ue, packet);
            } else {
                drops.count(IpsecDrops.Reason.UNKNOWN_SPI);
            }
        }
    }

    private void load(IpAddress ue, Octets first) {
        loading.put(ue, new ArrayList<>(List.of(first)));
        Futures.detach(
                associations.load(ue).whenCompleteAsync((loaded, failure) -> openWaiting(ue), loop),
                failure ->
                        log.debug("The security associations of {} were not read: {}", ue, Futures.describe(failure)));
    }

    private void openWaiting(IpAddress ue) {
        for (Octets packet : requireNonNull(loading.remove(ue))) {
            if (!openIfKnown(ue, packet)) {
                drops.count(IpsecDrops.Reason.UNKNOWN_SPI);
                if (missed.add(ue)) {
                    loop.after(PAUSE_AFTER_MISS, () -> missed.remove(ue));
                }
            }
        }
    }

    private boolean openIfKnown(IpAddress ue, Octets packet) {
        long spi = EspCodec.spiOf(packet);
        Optional<SaSet> found = associations.known(ue).all().stream()
                .filter(set -> set.receivesOn(spi))
                .findFirst();
        found.ifPresent(
                set -> open(ue, set, spi == set.own().serverSpi() ? Ports.OUR_SERVER : Ports.OUR_CLIENT, packet));
        return found.isPresent();
    }

    /** The ICV comes first, so that a forged packet changes nothing, not even the replay window. */
    private void open(IpAddress ue, SaSet set, Ports ports, Octets packet) {
        EspCodec.Payload payload;
        try {
            payload = codec.open(packet, set.own().algorithms(), set.keys());
        } catch (EspException e) {
            drops.count(
                    e.fault() == EspException.Fault.BAD_ICV ? IpsecDrops.Reason.BAD_ICV : IpsecDrops.Reason.MALFORMED);
            return;
        }
        Octets segment = payload.segment();
        if (!associations.numbers(ue, set).accept(ports == Ports.OUR_SERVER, payload.sequence())) {
            drops.count(IpsecDrops.Reason.REPLAYED);
        } else if (!Segments.isWellFormed(payload.protocol(), segment)) {
            drops.count(IpsecDrops.Reason.MALFORMED);
        } else if (Segments.sourcePort(segment) != ports.theirs(set)
                || Segments.destinationPort(segment) != ports.ours(set)) {
            drops.count(IpsecDrops.Reason.WRONG_PORTS);
        } else {
            associations.saveSoon(ue);
            receiver.accept(new Segment(ue, set, ports, payload.protocol(), segment));
        }
    }
}
