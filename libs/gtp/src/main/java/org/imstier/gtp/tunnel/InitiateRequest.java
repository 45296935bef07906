package org.imstier.gtp.tunnel;

import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.Identifiers;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.jspecify.annotations.Nullable;

/** Initiate PDP Context Activation Request (TS 29.060 7.3.12): the GGSN asks the UE for a secondary context. */
public record InitiateRequest(
        Nsapi linked,
        QosProfile qos,
        @Nullable TrafficFlowTemplate tft,
        CorrelationId correlation,
        @Nullable EvolvedArp arp) {
    public static InitiateRequest read(GtpMessage request) {
        InformationElements elements = request.elements();
        return new InitiateRequest(
                elements.mandatory(IeType.NSAPI, Identifiers::decodeNsapi),
                elements.mandatory(IeType.QOS_PROFILE, QosProfile::new),
                elements.optional(IeType.TRAFFIC_FLOW_TEMPLATE, TrafficFlowTemplate::decode),
                elements.mandatory(IeType.CORRELATION_ID, CorrelationId::decode),
                elements.optional(IeType.EVOLVED_ARP, EvolvedArp::decode));
    }

    public GtpMessage toMessage(Teid sgsn) {
        return new GtpMessage(
                MessageType.INITIATE_PDP_CONTEXT_ACTIVATION_REQUEST,
                sgsn,
                InformationElements.NONE
                        .with(IeType.NSAPI, Identifiers.encodeNsapi(linked))
                        .with(IeType.QOS_PROFILE, qos.octets())
                        .with(IeType.TRAFFIC_FLOW_TEMPLATE, tft, TrafficFlowTemplate::encode)
                        .with(IeType.CORRELATION_ID, correlation.encode())
                        .with(IeType.EVOLVED_ARP, arp, EvolvedArp::encode));
    }
}
