package org.imstier.gtp.tunnel;

import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.Identifiers;
import org.imstier.gtp.qos.QosProfile;

/** Update PDP Context Request from the GGSN (7.3.3): the QoS that the context should have from now on. */
public record GgsnUpdateRequest(Nsapi nsapi, QosProfile qos) {

    public static GgsnUpdateRequest read(GtpMessage request) {
        return new GgsnUpdateRequest(
                request.elements().mandatory(IeType.NSAPI, Identifiers::decodeNsapi),
                request.elements().mandatory(IeType.QOS_PROFILE, QosProfile::new));
    }

    public GtpMessage toMessage(Teid sgsn) {
        return new GtpMessage(MessageType.UPDATE_PDP_CONTEXT_REQUEST, sgsn, InformationElements.NONE)
                .with(IeType.NSAPI, Identifiers.encodeNsapi(nsapi))
                .with(IeType.QOS_PROFILE, qos.octets());
    }
}
