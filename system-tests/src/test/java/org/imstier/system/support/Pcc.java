package org.imstier.system.support;

import static org.imstier.system.support.DiameterCodes.AAR;
import static org.imstier.system.support.DiameterCodes.ALLOCATION_RETENTION_PRIORITY;
import static org.imstier.system.support.DiameterCodes.CALLED_STATION_ID;
import static org.imstier.system.support.DiameterCodes.CCR;
import static org.imstier.system.support.DiameterCodes.CC_REQUEST_NUMBER;
import static org.imstier.system.support.DiameterCodes.CC_REQUEST_TYPE;
import static org.imstier.system.support.DiameterCodes.CHARGING_RULE_DEFINITION;
import static org.imstier.system.support.DiameterCodes.CHARGING_RULE_INSTALL;
import static org.imstier.system.support.DiameterCodes.CHARGING_RULE_NAME;
import static org.imstier.system.support.DiameterCodes.CHARGING_RULE_REMOVE;
import static org.imstier.system.support.DiameterCodes.CHARGING_RULE_REPORT;
import static org.imstier.system.support.DiameterCodes.DEFAULT_EPS_BEARER_QOS;
import static org.imstier.system.support.DiameterCodes.FLOW_DESCRIPTION;
import static org.imstier.system.support.DiameterCodes.FLOW_DIRECTION;
import static org.imstier.system.support.DiameterCodes.FLOW_INFORMATION;
import static org.imstier.system.support.DiameterCodes.FLOW_NUMBER;
import static org.imstier.system.support.DiameterCodes.FLOW_STATUS;
import static org.imstier.system.support.DiameterCodes.FRAMED_IPV6_PREFIX;
import static org.imstier.system.support.DiameterCodes.FRAMED_IP_ADDRESS;
import static org.imstier.system.support.DiameterCodes.GUARANTEED_BITRATE_DL;
import static org.imstier.system.support.DiameterCodes.GUARANTEED_BITRATE_UL;
import static org.imstier.system.support.DiameterCodes.GX;
import static org.imstier.system.support.DiameterCodes.IP_CAN_TYPE;
import static org.imstier.system.support.DiameterCodes.MAX_REQUESTED_BANDWIDTH_DL;
import static org.imstier.system.support.DiameterCodes.MAX_REQUESTED_BANDWIDTH_UL;
import static org.imstier.system.support.DiameterCodes.MEDIA_COMPONENT_DESCRIPTION;
import static org.imstier.system.support.DiameterCodes.MEDIA_COMPONENT_NUMBER;
import static org.imstier.system.support.DiameterCodes.MEDIA_SUB_COMPONENT;
import static org.imstier.system.support.DiameterCodes.MEDIA_TYPE;
import static org.imstier.system.support.DiameterCodes.NETWORK_REQUEST_SUPPORT;
import static org.imstier.system.support.DiameterCodes.PCC_RULE_STATUS;
import static org.imstier.system.support.DiameterCodes.PRIORITY_LEVEL;
import static org.imstier.system.support.DiameterCodes.QOS_CLASS_IDENTIFIER;
import static org.imstier.system.support.DiameterCodes.QOS_INFORMATION;
import static org.imstier.system.support.DiameterCodes.RX;
import static org.imstier.system.support.DiameterCodes.STR;
import static org.imstier.system.support.DiameterCodes.SUBSCRIPTION_ID;
import static org.imstier.system.support.DiameterCodes.SUBSCRIPTION_ID_DATA;
import static org.imstier.system.support.DiameterCodes.SUBSCRIPTION_ID_TYPE;
import static org.imstier.system.support.DiameterCodes.TERMINATION_CAUSE;
import static org.imstier.system.support.RawAvp.avp;
import static org.imstier.system.support.RawAvp.group;

import com.google.common.collect.ObjectArrays;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;

/** The requests of a standard gateway and of an AF (TS 29.212, TS 29.214), and short readings of what they are sent. */
public final class Pcc {
    public static final int AUDIO = 0;
    public static final int VIDEO = 1;
    public static final String PEER = "192.0.2.1";

    private static final AtomicInteger NUMBERS = new AtomicInteger();

    private Pcc() {}

    /** One that no other test has. */
    public static IpAddress newAddress() {
        int number = NUMBERS.incrementAndGet();
        return IpAddress.of("10.70." + number / 256 + "." + number % 256);
    }

    public static String newImsi() {
        return String.format(Locale.ROOT, "00102%010d", NUMBERS.incrementAndGet());
    }

    public static RawAvp imsi(String digits) {
        return group(SUBSCRIPTION_ID, avp(SUBSCRIPTION_ID_TYPE, 1), avp(SUBSCRIPTION_ID_DATA, digits));
    }

    public static RawAvp msisdn(String digits) {
        return group(SUBSCRIPTION_ID, avp(SUBSCRIPTION_ID_TYPE, 0), avp(SUBSCRIPTION_ID_DATA, digits));
    }

    public static RawAvp ipv6(String prefix) {
        IpPrefix parsed = IpPrefix.of(prefix);
        return avp(
                FRAMED_IPV6_PREFIX,
                new OctetWriter()
                        .u8(0)
                        .u8(parsed.length())
                        .put(parsed.address().octets())
                        .toOctets());
    }

    /** A CCR-Initial of an EPS gateway for APN ims, with {@code more} in the place of what it has of those numbers. */
    public static RawMessage attach(RawDiameter gateway, String session, RawAvp... more) {
        RawAvp defaultBearer = group(
                DEFAULT_EPS_BEARER_QOS,
                avp(QOS_CLASS_IDENTIFIER, 5),
                group(ALLOCATION_RETENTION_PRIORITY, avp(PRIORITY_LEVEL, 8)));
        return gateway.request(
                        GX,
                        CCR,
                        session,
                        avp(CC_REQUEST_TYPE, 1),
                        avp(CC_REQUEST_NUMBER, 0),
                        avp(CALLED_STATION_ID, "ims"),
                        avp(IP_CAN_TYPE, 5),
                        avp(NETWORK_REQUEST_SUPPORT, 1),
                        defaultBearer)
                .with(more);
    }

    /** Opens a session with a new IMSI, and returns its id. */
    @CanIgnoreReturnValue
    public static String attached(RawDiameter gateway, IpAddress ue) {
        String session = gateway.newSession();
        gateway.tell(attach(gateway, session, avp(FRAMED_IP_ADDRESS, ue), imsi(newImsi())));
        return session;
    }

    public static RawMessage update(RawDiameter gateway, String session, RawAvp... more) {
        return gateway.request(
                        GX, CCR, session, avp(CC_REQUEST_TYPE, 2), avp(CC_REQUEST_NUMBER, NUMBERS.incrementAndGet()))
                .with(more);
    }

    public static RawMessage detach(RawDiameter gateway, String session) {
        return update(gateway, session, avp(CC_REQUEST_TYPE, 3));
    }

    /** An Rx AAR. */
    public static RawMessage call(RawDiameter af, String session, IpAddress ue, RawAvp... more) {
        return af.request(RX, AAR, session, ue.isV4() ? avp(FRAMED_IP_ADDRESS, ue) : ipv6(ue.toString()))
                .with(more);
    }

    public static RawMessage hangUp(RawDiameter af, String session) {
        return af.request(RX, STR, session, avp(TERMINATION_CAUSE, 1));
    }

    /** One flow between port 4000 + number of the UE and port 5000 + number of the peer. */
    public static RawAvp media(int number, int type, IpAddress ue, int bps, RawAvp... more) {
        String own = ue + " " + (4000 + number);
        String remote = (ue.isV4() ? PEER : "2001:db8::1") + " " + (5000 + number);
        RawAvp flow = group(
                MEDIA_SUB_COMPONENT,
                avp(FLOW_NUMBER, 1),
                avp(FLOW_DESCRIPTION, "permit in 17 from " + own + " to " + remote),
                avp(FLOW_DESCRIPTION, "permit out 17 from " + remote + " to " + own));
        RawAvp[] members = {
            avp(MEDIA_COMPONENT_NUMBER, number),
            avp(MEDIA_TYPE, type),
            avp(MAX_REQUESTED_BANDWIDTH_UL, bps),
            avp(MAX_REQUESTED_BANDWIDTH_DL, bps),
            flow
        };
        return group(MEDIA_COMPONENT_DESCRIPTION, ObjectArrays.concat(members, more, RawAvp.class));
    }

    public static RawAvp audio(IpAddress ue) {
        return media(1, AUDIO, ue, 41_000);
    }

    public static RawAvp report(String rule, int status, RawAvp... more) {
        return group(
                CHARGING_RULE_REPORT,
                ObjectArrays.concat(
                        new RawAvp[] {avp(CHARGING_RULE_NAME, rule), avp(PCC_RULE_STATUS, status)},
                        more,
                        RawAvp.class));
    }

    public static List<String> names(RawMessage rar) {
        return rar.all(CHARGING_RULE_INSTALL, CHARGING_RULE_DEFINITION, CHARGING_RULE_NAME).stream()
                .map(RawAvp::text)
                .toList();
    }

    /**
     * Each rule that is installed, such as "1-1 QCI 1 ARP 9 MBR 41000/41000 GBR 41000/41000 gate 2", and each that is
     * removed.
     */
    public static List<String> rules(RawMessage message) {
        Stream<String> installed = message.all(CHARGING_RULE_INSTALL, CHARGING_RULE_DEFINITION).stream()
                .map(rule -> {
                    RawAvp qos = rule.one(QOS_INFORMATION);
                    String guaranteed = qos.all(GUARANTEED_BITRATE_UL).isEmpty()
                            ? ""
                            : " GBR " + qos.one(GUARANTEED_BITRATE_UL).number() + "/"
                                    + qos.one(GUARANTEED_BITRATE_DL).number();
                    return flowOf(rule.one(CHARGING_RULE_NAME)) + " QCI "
                            + qos.one(QOS_CLASS_IDENTIFIER).number() + " ARP "
                            + qos.one(ALLOCATION_RETENTION_PRIORITY, PRIORITY_LEVEL)
                                    .number() + " MBR "
                            + qos.one(MAX_REQUESTED_BANDWIDTH_UL).number() + "/"
                            + qos.one(MAX_REQUESTED_BANDWIDTH_DL).number() + guaranteed + " gate "
                            + rule.one(FLOW_STATUS).number();
                });
        return Stream.concat(
                        installed,
                        message.all(CHARGING_RULE_REMOVE, CHARGING_RULE_NAME).stream()
                                .map(name -> flowOf(name) + " removed"))
                .toList();
    }

    /** Each Flow-Direction and its Flow-Description. */
    public static List<String> filters(RawMessage rar) {
        return rar.all(CHARGING_RULE_INSTALL, CHARGING_RULE_DEFINITION, FLOW_INFORMATION).stream()
                .map(flow -> flow.one(FLOW_DIRECTION).number() + " "
                        + flow.one(FLOW_DESCRIPTION).text())
                .toList();
    }

    private static String flowOf(RawAvp name) {
        return name.text().replaceFirst("[^-]*-", "");
    }
}
