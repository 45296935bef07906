package org.imstier.lab.sim;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.ipsec.esp.Algorithms;
import org.imstier.ipsec.esp.EspCodec;
import org.imstier.ipsec.esp.EspException;
import org.imstier.ipsec.esp.Mechanism;
import org.imstier.ipsec.esp.Segments;
import org.imstier.ipsec.esp.SessionKeys;
import org.imstier.ipsec.socket.RawSocket;
import org.imstier.lab.aka.AkaChallenge;
import org.imstier.lab.core.LabCore;
import org.imstier.lab.support.LabException;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;

/** A test subscriber's side of IMS AKA and IPsec, for SIP over UDP. It needs the right to open a raw socket. */
public final class UeSecurity implements Closeable {
    private static final int FIRST_SPI = 1_000;

    private final String privateIdentity;
    private final IpAddress address;
    private final int serverPort;
    private final IpAddress pCscf;
    private final Algorithms algorithms;
    private final RawSocket socket;
    private final EspCodec codec = new EspCodec();

    /** The latest is the one in use. */
    private final List<Agreed> sets = new CopyOnWriteArrayList<>();

    private volatile Consumer<Octets> receiver = message -> {};
    private long sent;

    private record Agreed(Mechanism own, Mechanism theirs, SessionKeys keys) {}

    /** @param local its port is the protected server port, and the client ports follow it */
    public UeSecurity(String privateIdentity, InetSocketAddress local, IpAddress pCscf, Algorithms algorithms)
            throws IOException {
        this.privateIdentity = privateIdentity;
        this.address = IpAddress.of(local.getAddress());
        this.serverPort = local.getPort();
        this.pCscf = pCscf;
        this.algorithms = algorithms;
        this.socket = RawSocket.open(address, RawSocket.ESP);
        socket.start(Runnable::run, (sender, packet) -> open(packet).ifPresent(receiver));
    }

    /** Gives each message that comes protected to {@code given}. */
    public void deliverTo(Consumer<Octets> given) {
        receiver = given;
    }

    public boolean hasSet() {
        return !sets.isEmpty();
    }

    /** A REGISTER that asks for a challenge, and offers the next set. */
    public SipRequest offering(SipRequest register) {
        return requiring(
                register,
                "Digest username=\"%s\", realm=\"%s\", nonce=\"\", uri=\"%s\", response=\"\""
                        .formatted(privateIdentity, LabCore.DOMAIN, register.uri()));
    }

    /** Sets up the set that a challenge agrees to, and makes the REGISTER that answers it. */
    public SipRequest answering(SipRequest register, SipResponse challenge) {
        Mechanism theirs = Mechanism.listedIn(challenge.headers(), "Security-Server").stream()
                .findFirst()
                .orElseThrow(() -> new LabException("the challenge has no Security-Server"));
        AkaChallenge aka =
                AkaChallenge.read(challenge.headers().first("WWW-Authenticate").orElseThrow());
        SipRequest answer = requiring(register, aka.answer(privateIdentity, register.uri()))
                .mapHeaders(headers ->
                        headers.replacing("Security-Verify", challenge.headers().lines("Security-Server")));
        sets.add(new Agreed(next(), theirs, aka.keys()));
        return answer;
    }

    public void send(Octets message) {
        sendPacket(seal(message));
    }

    /** The ESP packet of a message, from our client port to the P-CSCF's server port. */
    public synchronized Octets seal(Octets message) {
        Agreed set = sets.get(sets.size() - 1);
        Octets datagram = Segments.addressed(
                Segments.UDP,
                Segments.datagram(message),
                address,
                set.own().clientPort(),
                pCscf,
                set.theirs().serverPort());
        return codec.seal(
                set.theirs().serverSpi(), new EspCodec.Payload(++sent, Segments.UDP, datagram), algorithms, set.keys());
    }

    public void sendPacket(Octets packet) {
        socket.send(packet, pCscf);
    }

    @Override
    public void close() {
        socket.close();
    }

    private SipRequest requiring(SipRequest register, String authorization) {
        return register.mapHeaders(headers -> headers.with("Authorization", authorization)
                .with("Require", "sec-agree")
                .with("Proxy-Require", "sec-agree")
                .with("Security-Client", next().toString()));
    }

    private Mechanism next() {
        long spi = FIRST_SPI + 2L * sets.size();
        return new Mechanism(algorithms, spi, spi + 1, serverPort + 1 + sets.size(), serverPort);
    }

    private synchronized Optional<Octets> open(Octets packet) {
        try {
            return sets.stream()
                    .filter(set -> set.own().serverSpi() == EspCodec.spiOf(packet))
                    .findFirst()
                    .map(set -> codec.open(packet, algorithms, set.keys()))
                    .filter(payload -> payload.protocol() == Segments.UDP)
                    .map(payload -> Segments.dataOf(payload.segment()));
        } catch (EspException notOurs) {
            return Optional.empty();
        }
    }
}
