package org.imstier.gtp.tunnel;

import static java.util.Objects.requireNonNullElse;

import org.imstier.common.id.Nsapi;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.element.Identifiers;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.jspecify.annotations.Nullable;

/** What an SGSN asks for a context, whether it creates it or updates it (TS 29.060 7.3.1, 7.3.3). */
public record RequestedContext(
        Nsapi nsapi,
        GsnEnds sgsn,
        QosProfile qos,
        @Nullable TrafficFlowTemplate tft,
        ProtocolConfigurationOptions options) {

    public static RequestedContext read(GtpMessage request) {
        InformationElements elements = request.elements();
        return new RequestedContext(
                elements.mandatory(IeType.NSAPI, Identifiers::decodeNsapi),
                GsnEnds.read(elements),
                elements.mandatory(IeType.QOS_PROFILE, QosProfile::new),
                elements.optional(IeType.TRAFFIC_FLOW_TEMPLATE, TrafficFlowTemplate::decode),
                readOptions(elements));
    }

    public GtpMessage toUpdateRequest(Teid ggsn) {
        return new GtpMessage(MessageType.UPDATE_PDP_CONTEXT_REQUEST, ggsn, toElements());
    }

    InformationElements toElements() {
        return withOptions(sgsn.toElements(), options)
                .with(IeType.NSAPI, Identifiers.encodeNsapi(nsapi))
                .with(IeType.QOS_PROFILE, qos.octets())
                .with(IeType.TRAFFIC_FLOW_TEMPLATE, tft, TrafficFlowTemplate::encode);
    }

    static ProtocolConfigurationOptions readOptions(InformationElements elements) {
        return requireNonNullElse(
                elements.optional(IeType.PROTOCOL_CONFIGURATION_OPTIONS, ProtocolConfigurationOptions::decode),
                ProtocolConfigurationOptions.NONE);
    }

    static InformationElements withOptions(InformationElements elements, ProtocolConfigurationOptions options) {
        return options.containers().isEmpty()
                ? elements
                : elements.with(IeType.PROTOCOL_CONFIGURATION_OPTIONS, options.encode());
    }
}
