package org.imstier.gtp.ip;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;

/**
 * A home agent's acceptance of a Mobile IPv4 registration (RFC 5944 3.4).
 *
 * @param lifetime zero ends the registration
 */
public record RegistrationReply(IpAddress homeAddress, Duration lifetime) {
    private static final int UDP = 17;
    private static final int PORT = 434;
    private static final int UDP_HEADER_LENGTH = 8;
    private static final int LENGTH = 20;
    private static final int TYPE = 3;

    /** Code 1 accepts too, without simultaneous bindings. */
    private static final int HIGHEST_ACCEPTANCE = 1;

    /** Empty for any other packet. */
    public static Optional<RegistrationReply> in(IpPacket packet, Octets octets) {
        int start = packet.payloadOffset() + UDP_HEADER_LENGTH;
        if (packet.protocol() != UDP
                || !Objects.equals(packet.transport().sourcePort(), PORT)
                || !packet.source().isV4()
                || (packet.fragment() != null && !packet.fragment().first())
                || octets.length() < start + LENGTH) {
            return Optional.empty();
        }
        OctetReader in = new OctetReader(octets.slice(start, start + LENGTH), IllegalStateException::new);
        if (in.u8() != TYPE || in.u8() > HIGHEST_ACCEPTANCE) {
            return Optional.empty();
        }
        Duration lifetime = Duration.ofSeconds(in.u16());
        return Optional.of(new RegistrationReply(new IpAddress(in.take(4)), lifetime))
                .filter(reply -> !reply.homeAddress().isUnspecified());
    }
}
