package org.imstier.gtp.tunnel;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.GtpException;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;

/** A G-PDU has come for a tunnel that its receiver does not have (TS 29.060 7.3.7). */
public record ErrorIndication(TunnelEnd unknown) {
    /** Empty for any other message, and for one about the tunnel of a node that has not sent it. */
    public static Optional<ErrorIndication> read(GtpPacket packet, IpAddress sender) {
        if (packet.type() != MessageType.ERROR_INDICATION.code()) {
            return Optional.empty();
        }
        try {
            InformationElements elements = GtpMessage.decode(packet).elements();
            // Before Release 4 it has no address.
            IpAddress named = requireNonNullElse(elements.optional(IeType.GSN_ADDRESS, IpAddress::new), sender);
            return Optional.of(new ErrorIndication(
                            new TunnelEnd(named, elements.mandatory(IeType.TEID_DATA_I, Teid::decode))))
                    .filter(indication -> named.equals(sender));
        } catch (GtpException malformed) {
            return Optional.empty();
        }
    }

    public Octets encode() {
        return new GtpMessage(MessageType.ERROR_INDICATION, Teid.NONE, InformationElements.NONE)
                .with(IeType.TEID_DATA_I, unknown.teid().encode())
                .with(IeType.GSN_ADDRESS, unknown.address().octets())
                .encode(0);
    }
}
