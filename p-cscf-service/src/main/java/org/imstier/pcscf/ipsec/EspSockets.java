package org.imstier.pcscf.ipsec;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.ipsec.socket.RawSocket;
import org.imstier.ipsec.socket.TcpRelay;
import org.imstier.sip.message.SipPeer;
import org.imstier.sip.message.Transport;
import org.imstier.sip.transport.LocalEnd;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.sip.transport.Protection;
import org.imstier.sip.transport.TransportAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The raw sockets of IPsec.
 *
 * @param serverPort our protected server port
 */
public record EspSockets(List<End> all, TcpRelay relay, int serverPort) {
    private static final Logger log = LoggerFactory.getLogger(EspSockets.class);

    /**
     * @param sip the UDP end at the same address
     * @param seenAs the address that UEs send to, and so check our checksums with
     */
    record End(LocalEnd sip, IpAddress seenAs, RawSocket socket) {}

    /** Empty if IPsec is turned off, or cannot be had. In that case the log says why. */
    public static Optional<EspSockets> open(IpsecSettings settings, LocalEnds plain, EventLoop loop) {
        if (!settings.enabled()) {
            return Optional.empty();
        }
        List<End> ends = new ArrayList<>();
        try {
            for (LocalEnd sip : plain.all().stream()
                    .filter(end -> end.bound().transport() == Transport.UDP)
                    .toList()) {
                ends.add(open(sip));
            }
            return Optional.of(new EspSockets(
                    ends,
                    TcpRelay.open(loop),
                    settings.serverPortBeside(plain.all().get(0).bound().port())));
        } catch (IOException e) {
            ends.forEach(end -> end.socket().close());
            log.warn("IPsec is off, so a UE that requires sec-agree gets 420: {}", e.getMessage());
            return Optional.empty();
        }
    }

    /** The ends that Via and Record-Route name toward a protected UE. */
    public List<LocalEnd> protectedEnds() {
        return all.stream()
                .map(End::sip)
                .flatMap(sip -> Stream.of(Transport.UDP, Transport.TCP)
                        .map(transport -> new LocalEnd(
                                new TransportAddress(
                                        transport, sip.bound().address(), serverPort, Protection.at(serverPort)),
                                new SipPeer(transport, sip.advertised().host(), serverPort))))
                .toList();
    }

    Optional<End> toward(IpAddress ue) {
        return all.stream().filter(end -> end.seenAs().isV4() == ue.isV4()).findFirst();
    }

    void close() {
        all.forEach(end -> end.socket().close());
        relay.close();
    }

    private static End open(LocalEnd sip) throws IOException {
        IpAddress bound = sip.bound().address();
        IpAddress seenAs = IpAddress.tryParse(sip.advertised().host()).orElse(bound);
        if (seenAs.isUnspecified()) {
            throw new IOException("it needs an IP address in tier.p-cscf.address or tier.p-cscf.advertised-address");
        }
        return new End(sip, seenAs, RawSocket.open(bound.isUnspecified() ? seenAs : bound, RawSocket.ESP));
    }
}
