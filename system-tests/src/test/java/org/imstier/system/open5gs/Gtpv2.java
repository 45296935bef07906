package org.imstier.system.open5gs;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;
import org.imstier.common.net.IpPrefix;

/** As much of GTPv2-C (TS 29.274) as an SGW needs toward a PGW. */
final class Gtpv2 {
    static final int IMSI = 1;
    static final int CAUSE = 2;
    static final int APN = 71;
    static final int AMBR = 72;
    static final int EBI = 73;
    static final int INDICATION = 77;
    static final int PAA = 79;
    static final int BEARER_QOS = 80;
    static final int RAT_TYPE = 82;
    static final int SERVING_NETWORK = 83;
    static final int BEARER_TFT = 84;
    static final int ULI = 86;
    static final int F_TEID = 87;
    static final int BEARER_CONTEXT = 93;
    static final int PDN_TYPE = 99;
    static final int SELECTION_MODE = 128;

    private Gtpv2() {}

    /** Information elements, by type and instance. */
    record Elements(Map<List<Integer>, Octets> values) {
        static Elements of(Octets body) {
            Map<List<Integer>, Octets> values = new HashMap<>();
            for (OctetReader in = reader(body); in.hasRemaining(); ) {
                int type = in.u8();
                int length = in.u16();
                values.put(List.of(type, in.u8() & 0x0F), in.take(length));
            }
            return new Elements(values);
        }

        Octets get(int type, int instance) {
            return values.get(List.of(type, instance));
        }

        Elements bearerContext() {
            return of(get(BEARER_CONTEXT, 0));
        }

        long teid(int instance) {
            return reader(get(F_TEID, instance).slice(1, 5)).u32();
        }
    }

    static Octets element(int type, int instance, Octets... parts) {
        Octets value = join(parts);
        return new OctetWriter()
                .u8(type)
                .u16(value.length())
                .u8(instance)
                .put(value)
                .toOctets();
    }

    static Octets message(int type, long teid, int sequence, Octets... elements) {
        Octets body = join(elements);
        return new OctetWriter()
                .u8(0x48)
                .u8(type)
                .u16(body.length() + 8)
                .u32(teid)
                .u24(sequence)
                .u8(0)
                .put(body)
                .toOctets();
    }

    static Octets tbcd(String digits) {
        return Octets.fromHex((digits.length() % 2 == 0 ? digits : digits + "f").replaceAll("(.)(.)", "$2$1"));
    }

    static OctetReader reader(Octets octets) {
        return new OctetReader(octets, () -> new IllegalArgumentException("a GTP message is cut short"));
    }

    /** The Bearer QoS (8.15) and the filters of the Bearer TFT, if it has one. */
    static RadioBearer bearerOf(Elements context) {
        Octets qos = context.get(BEARER_QOS, 0);
        Octets tft = context.get(BEARER_TFT, 0);
        return new RadioBearer(
                qos.at(1),
                (qos.at(0) >> 2) & 0x0F,
                reader(qos.slice(8, 12)).u32(),
                reader(qos.slice(18, 22)).u32(),
                tft == null ? List.of() : filtersOf(tft));
    }

    /** TS 24.008 10.5.6.12. */
    private static List<String> filtersOf(Octets tft) {
        OctetReader in = reader(tft);
        List<String> filters = new ArrayList<>();
        for (int count = in.u8() & 0x0F; count > 0; count--) {
            String direction = List.of("unspecified", "down", "up", "both").get((in.u8() >> 4) & 3);
            in.skip(1);
            filters.add(direction + " " + describe(reader(in.take(in.u8()))));
        }
        return filters;
    }

    private static String describe(OctetReader components) {
        Map<String, String> parts = new HashMap<>(
                Map.of("protocol", "ip", "remote", "any", "local", "any", "remote port", "", "local port", ""));
        while (components.hasRemaining()) {
            int type = components.u8();
            switch (type) {
                case 0x10, 0x11 ->
                    parts.put(
                            type == 0x10 ? "remote" : "local",
                            new IpPrefix(new IpAddress(components.take(4)), Long.bitCount(components.u32()))
                                    .toString());
                case 0x21, 0x23 ->
                    parts.put(
                            type == 0x21 ? "remote" : "local",
                            new IpPrefix(new IpAddress(components.take(16)), components.u8()).toString());
                case 0x30 -> parts.put("protocol", Integer.toString(components.u8()));
                case 0x40, 0x50 -> parts.put(type == 0x50 ? "remote port" : "local port", " " + components.u16());
                case 0x41, 0x51 ->
                    parts.put(
                            type == 0x51 ? "remote port" : "local port",
                            " " + components.u16() + "-" + components.u16());
                default -> throw new IllegalArgumentException("a packet filter has component " + type);
            }
        }
        return parts.get("protocol") + " from " + parts.get("remote") + parts.get("remote port") + " to "
                + parts.get("local") + parts.get("local port");
    }

    private static Octets join(Octets... parts) {
        OctetWriter out = new OctetWriter();
        Stream.of(parts).forEach(out::put);
        return out.toOctets();
    }
}
