package org.imstier.gtp.tunnel;

import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.Identifiers;

/**
 * PDU Notification Request (TS 29.060 7.3.8): the GGSN has packets for an address that has no context.
 *
 * @param ggsn where a rejection goes, and the activation should
 */
public record PduNotification(Imsi imsi, Apn apn, EndUserAddress address, TunnelEnd ggsn) {
    public static PduNotification read(GtpMessage request) {
        InformationElements elements = request.elements();
        return new PduNotification(
                elements.mandatory(IeType.IMSI, Identifiers::decodeImsi),
                elements.mandatory(IeType.ACCESS_POINT_NAME, Identifiers::decodeApn),
                elements.mandatory(IeType.END_USER_ADDRESS, EndUserAddress::decode),
                new TunnelEnd(
                        elements.mandatory(IeType.GSN_ADDRESS, IpAddress::new),
                        elements.mandatory(IeType.TEID_CONTROL_PLANE, Teid::decode)));
    }

    public GtpMessage toMessage() {
        return new GtpMessage(MessageType.PDU_NOTIFICATION_REQUEST, Teid.NONE, naming(ggsn.teid()))
                .with(IeType.IMSI, Identifiers.encodeImsi(imsi))
                .with(IeType.GSN_ADDRESS, ggsn.address().octets());
    }

    /** PDU Notification Reject Request (TS 29.060 7.3.10): the SGSN had accepted it, but no activation will follow. */
    public GtpMessage toRejectRequest(Cause cause, Teid sgsn) {
        return new GtpMessage(MessageType.PDU_NOTIFICATION_REJECT_REQUEST, ggsn.teid(), naming(sgsn))
                .with(IeType.CAUSE, Octets.of(cause.value()));
    }

    private InformationElements naming(Teid own) {
        return InformationElements.NONE
                .with(IeType.TEID_CONTROL_PLANE, own.encode())
                .with(IeType.END_USER_ADDRESS, address.encode())
                .with(IeType.ACCESS_POINT_NAME, Identifiers.encodeApn(apn));
    }
}
