package org.imstier.system.support;

import static org.imstier.system.support.RawAvp.avp;
import static org.imstier.system.support.RawAvp.group;
import static org.imstier.system.support.RawMessage.AAR;
import static org.imstier.system.support.RawMessage.CCR;
import static org.imstier.system.support.RawMessage.GX;
import static org.imstier.system.support.RawMessage.RX;
import static org.imstier.system.support.RawMessage.STR;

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
        return group(443, avp(450, 1), avp(444, digits));
    }

    public static RawAvp msisdn(String digits) {
        return group(443, avp(450, 0), avp(444, digits));
    }

    public static RawAvp ipv6(String prefix) {
        IpPrefix parsed = IpPrefix.of(prefix);
        return avp(
                97,
                new OctetWriter()
                        .u8(0)
                        .u8(parsed.length())
                        .put(parsed.address().octets())
                        .toOctets());
    }

    /** A CCR-Initial of an EPS gateway for APN ims, with {@code more} in the place of what it has of those numbers. */
    public static RawMessage attach(RawDiameter gateway, String session, RawAvp... more) {
        RawAvp defaultBearer = group(1049, avp(1028, 5), group(1034, avp(1046, 8)));
        return gateway.request(
                        GX,
                        CCR,
                        session,
                        avp(416, 1),
                        avp(415, 0),
                        avp(30, "ims"),
                        avp(1027, 5),
                        avp(1024, 1),
                        defaultBearer)
                .with(more);
    }

    /** Opens a session with a new IMSI, and returns its id. */
    @CanIgnoreReturnValue
    public static String attached(RawDiameter gateway, IpAddress ue) {
        String session = gateway.newSession();
        gateway.tell(attach(gateway, session, avp(8, ue), imsi(newImsi())));
        return session;
    }

    public static RawMessage update(RawDiameter gateway, String session, RawAvp... more) {
        return gateway.request(GX, CCR, session, avp(416, 2), avp(415, NUMBERS.incrementAndGet()))
                .with(more);
    }

    public static RawMessage detach(RawDiameter gateway, String session) {
        return update(gateway, session, avp(416, 3));
    }

    /** An Rx AAR. */
    public static RawMessage call(RawDiameter af, String session, IpAddress ue, RawAvp... more) {
        return af.request(RX, AAR, session, ue.isV4() ? avp(8, ue) : ipv6(ue.toString()))
                .with(more);
    }

    public static RawMessage hangUp(RawDiameter af, String session) {
        return af.request(RX, STR, session, avp(295, 1));
    }

    /** One flow between port 4000 + number of the UE and port 5000 + number of the peer. */
    public static RawAvp media(int number, int type, IpAddress ue, int bps, RawAvp... more) {
        String own = ue + " " + (4000 + number);
        String remote = (ue.isV4() ? PEER : "2001:db8::1") + " " + (5000 + number);
        RawAvp flow = group(
                519,
                avp(509, 1),
                avp(507, "permit in 17 from " + own + " to " + remote),
                avp(507, "permit out 17 from " + remote + " to " + own));
        RawAvp[] members = {avp(518, number), avp(520, type), avp(516, bps), avp(515, bps), flow};
        return group(517, ObjectArrays.concat(members, more, RawAvp.class));
    }

    public static RawAvp audio(IpAddress ue) {
        return media(1, AUDIO, ue, 41_000);
    }

    public static RawAvp report(String rule, int status, RawAvp... more) {
        return group(1018, ObjectArrays.concat(new RawAvp[] {avp(1005, rule), avp(1019, status)}, more, RawAvp.class));
    }

    public static List<String> names(RawMessage rar) {
        return rar.all(1001, 1003, 1005).stream().map(RawAvp::text).toList();
    }

    /**
     * Each rule that is installed, such as "1-1 QCI 1 ARP 9 MBR 41000/41000 GBR 41000/41000 gate 2", and each that is
     * removed.
     */
    public static List<String> rules(RawMessage message) {
        Stream<String> installed = message.all(1001, 1003).stream().map(rule -> {
            RawAvp qos = rule.one(1016);
            String guaranteed = qos.all(1026).isEmpty()
                    ? ""
                    : " GBR " + qos.one(1026).number() + "/" + qos.one(1025).number();
            return flowOf(rule.one(1005)) + " QCI " + qos.one(1028).number() + " ARP "
                    + qos.one(1034, 1046).number() + " MBR " + qos.one(516).number() + "/"
                    + qos.one(515).number() + guaranteed + " gate "
                    + rule.one(511).number();
        });
        return Stream.concat(installed, message.all(1002, 1005).stream().map(name -> flowOf(name) + " removed"))
                .toList();
    }

    /** Each Flow-Direction and its Flow-Description. */
    public static List<String> filters(RawMessage rar) {
        return rar.all(1001, 1003, 1058).stream()
                .map(flow -> flow.one(1080).number() + " " + flow.one(507).text())
                .toList();
    }

    private static String flowOf(RawAvp name) {
        return name.text().replaceFirst("[^-]*-", "");
    }
}
