package org.imstier.lab.wire;

import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.imstier.common.data.Octets;
import org.imstier.gtp.codec.GtpMessage;
import org.imstier.gtp.codec.IeType;
import org.imstier.gtp.codec.InformationElements;
import org.imstier.gtp.codec.MessageType;
import org.imstier.gtp.element.EndUserAddress;
import org.imstier.gtp.element.Identifiers;
import org.imstier.gtp.element.ProtocolConfigurationOptions;
import org.imstier.gtp.extension.Extension;
import org.imstier.gtp.extension.Extensions;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.QosProfile.Rate;
import org.imstier.gtp.tft.TrafficFlowTemplate;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.token.AuthorizationToken;
import org.imstier.sip.message.SipMessage;
import org.imstier.sip.message.SipResponse;

/** One line for a SIP or a GTP message. */
public final class Summaries {
    private Summaries() {}

    public static String of(SipMessage message) {
        String method = message.cseq().method();
        String line = message instanceof SipResponse response ? response.status() + " (" + method + ")" : method;
        return line
                + message.headers()
                        .first("Expires")
                        .map(seconds -> ", expires " + seconds)
                        .orElse("")
                + message.headers().values("P-Media-Authorization").stream()
                        .map(hex -> ", " + token(Octets.fromHex(hex)))
                        .collect(Collectors.joining());
    }

    public static String of(GtpMessage message) {
        InformationElements elements = message.elements();

        StringJoiner line = new StringJoiner(", ");
        line.add(nameOf(message.type()));
        elements.first(IeType.CAUSE).ifPresent(cause -> line.add(message.cause().toString()));
        elements.first(IeType.NSAPI).ifPresent(nsapi -> line.add("NSAPI " + Identifiers.decodeNsapi(nsapi)));
        elements.first(IeType.END_USER_ADDRESS)
                .ifPresent(
                        value -> EndUserAddress.decode(value).named().forEach(address -> line.add(address.toString())));
        Extensions.DEFAULT.find(message, Extension.GaveUp.class).ifPresent(gaveUp -> line.add("gave up"));
        elements.first(IeType.QOS_PROFILE).map(QosProfile::new).ifPresent(qos -> line.add(of(qos)));
        elements.first(IeType.PROTOCOL_CONFIGURATION_OPTIONS)
                .map(ProtocolConfigurationOptions::decode)
                .ifPresent(options -> options.contents(ProtocolConfigurationOptions.POLICY_CONTROL_REJECTION_CODE)
                        .forEach(code -> line.add("rejection code " + code.at(0))));
        return line.toString();
    }

    /** The tokens of a message's TFT, a line each. */
    public static List<String> tokensOf(GtpMessage message) {
        return message.elements().first(IeType.TRAFFIC_FLOW_TEMPLATE).map(TrafficFlowTemplate::decode).stream()
                .flatMap(tft -> tft.tokens().stream())
                .map(parameter -> "TFT: " + token(parameter.token()) + ", flows " + parameter.flows())
                .toList();
    }

    /** A token's short id and its PDF: enough to follow the token, and not enough to use it. */
    static String token(Octets octets) {
        try {
            AuthorizationToken token = AuthorizationToken.decode(octets);
            return (token.id().isGroup() ? "group token " : "token ")
                    + shortId(token.id().toString()) + " of " + token.pdf();
        } catch (BindingRejectedException e) {
            return "a malformed token";
        }
    }

    static String shortId(String id) {
        return id.substring(0, Math.min(6, id.length()));
    }

    private static String nameOf(MessageType type) {
        boolean request = type.response().isPresent();
        String name = type.name();
        if (name.startsWith("PDU_")) {
            return "PDU Notification" + (name.contains("REJECT") ? " Reject" : "") + (request ? "" : " response");
        }
        return name.charAt(0)
                + name.substring(1, name.indexOf('_')).toLowerCase(Locale.ROOT)
                + (request ? " PDP Context" : " response");
    }

    private static String of(QosProfile qos) {
        return qos.trafficClass()
                        .map(value -> value.name().toLowerCase(Locale.ROOT) + " ")
                        .orElse("") + qos.kbps(Rate.MAXIMUM_UPLINK).orElse(0) + "/"
                + qos.kbps(Rate.MAXIMUM_DOWNLINK).orElse(0) + " kbit/s";
    }
}
