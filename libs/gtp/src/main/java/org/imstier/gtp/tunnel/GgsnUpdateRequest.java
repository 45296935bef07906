package org.imstier.gtp.tunnel;

import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.Identifiers;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.jspecify.annotations.Nullable;

/**
 * Update PDP Context Request from the GGSN (TS 29.060 7.3.3): the QoS that the context should have from now on.
 *
 * @param tft only for a context whose filters are the network's
 * @param address only for a context that was accepted with address zero
 */
public record GgsnUpdateRequest(
        Nsapi nsapi,
        QosProfile qos,
        @Nullable TrafficFlowTemplate tft,
        @Nullable EndUserAddress address) {
    public static GgsnUpdateRequest read(GtpMessage request) {
        InformationElements elements = request.elements();
        return new GgsnUpdateRequest(
                elements.mandatory(IeType.NSAPI, Identifiers::decodeNsapi),
                elements.mandatory(IeType.QOS_PROFILE, QosProfile::new),
                elements.optional(IeType.TRAFFIC_FLOW_TEMPLATE, TrafficFlowTemplate::decode),
                elements.optional(IeType.END_USER_ADDRESS, EndUserAddress::decode));
    }

    public GtpMessage toMessage(Teid sgsn) {
        return new GtpMessage(
                MessageType.UPDATE_PDP_CONTEXT_REQUEST,
                sgsn,
                InformationElements.NONE
                        .with(IeType.NSAPI, Identifiers.encodeNsapi(nsapi))
                        .with(IeType.END_USER_ADDRESS, address, EndUserAddress::encode)
                        .with(IeType.QOS_PROFILE, qos.octets())
                        .with(IeType.TRAFFIC_FLOW_TEMPLATE, tft, TrafficFlowTemplate::encode));
    }
}
