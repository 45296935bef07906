package org.imstier.gtp.tunnel;

import org.imstier.common.data.Octets;
import org.imstier.gtp.codec.Cause;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.qos.QosProfile;
import org.jspecify.annotations.Nullable;

/**
 * A GGSN's acceptance of a Create or an Update PDP Context Request (TS 29.060 7.3.2, 7.3.4).
 *
 * @param address only for a primary context that was just created
 */
public record Acceptance(
        Cause cause,
        GsnEnds ggsn,
        ChargingId chargingId,
        QosProfile qos,
        @Nullable EndUserAddress address,
        ProtocolConfigurationOptions options) {
    private static final int REORDERING_NOT_REQUIRED = 0xFE;

    public static Acceptance read(GtpMessage response) {
        InformationElements elements = response.elements();
        return new Acceptance(
                response.cause(),
                GsnEnds.read(elements),
                elements.mandatory(IeType.CHARGING_ID, ChargingId::decode),
                elements.mandatory(IeType.QOS_PROFILE, QosProfile::new),
                elements.optional(IeType.END_USER_ADDRESS, EndUserAddress::decode),
                RequestedContext.readOptions(elements));
    }

    public GtpMessage toCreateResponse(Teid sgsn) {
        return new GtpMessage(MessageType.CREATE_PDP_CONTEXT_RESPONSE, sgsn, toElements())
                .with(IeType.REORDERING_REQUIRED, Octets.of(REORDERING_NOT_REQUIRED));
    }

    public GtpMessage toUpdateResponse(Teid sgsn) {
        return new GtpMessage(MessageType.UPDATE_PDP_CONTEXT_RESPONSE, sgsn, toElements());
    }

    private InformationElements toElements() {
        return RequestedContext.withOptions(ggsn.toElements(), options)
                .with(IeType.CAUSE, Octets.of(cause.value()))
                .with(IeType.CHARGING_ID, chargingId.encode())
                .with(IeType.END_USER_ADDRESS, address, EndUserAddress::encode)
                .with(IeType.QOS_PROFILE, qos.octets());
    }
}
