package org.imstier.system.support;

import static org.imstier.system.support.DiameterCodes.VENDOR_3GPP;

import com.google.common.collect.Iterables;
import com.google.common.primitives.Ints;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpAddress;

/**
 * An AVP by its number ({@link DiameterCodes}), for tests that owe nothing to our codec. Numbers from 500 are 3GPP's.
 * Within a path of numbers, each is looked for in the groups of the one before.
 */
public record RawAvp(int code, int vendor, Octets data) {
    private static final int FIRST_OF_3GPP = 500;

    /** @param value a number, a text, octets, or an IPv4 address */
    public static RawAvp avp(int code, Object value) {
        Octets data;
        if (value instanceof Number number) {
            data = Octets.copyOf(Ints.toByteArray(number.intValue()));
        } else if (value instanceof IpAddress address) {
            data = address.octets();
        } else {
            data = value instanceof Octets octets ? octets : Octets.utf8(value.toString());
        }
        return new RawAvp(code, code >= FIRST_OF_3GPP ? VENDOR_3GPP : 0, data);
    }

    public static RawAvp group(int code, RawAvp... members) {
        return avp(code, encode(List.of(members)));
    }

    public List<RawAvp> all(int... path) {
        return find(decode(ByteBuffer.wrap(data.toByteArray())), path);
    }

    public RawAvp one(int... path) {
        return Iterables.getOnlyElement(all(path));
    }

    public int number() {
        return Ints.fromByteArray(data.toByteArray());
    }

    public String text() {
        return data.toUtf8();
    }

    static List<RawAvp> find(List<RawAvp> avps, int... path) {
        Stream<RawAvp> found = avps.stream().filter(avp -> avp.code == path[0]);
        return (path.length == 1
                        ? found
                        : found.flatMap(avp -> avp.all(Arrays.copyOfRange(path, 1, path.length)).stream()))
                .toList();
    }

    static Octets encode(List<RawAvp> avps) {
        OctetWriter out = new OctetWriter();
        for (RawAvp avp : avps) {
            int length = (avp.vendor == 0 ? 8 : 12) + avp.data.length();
            out.u32(avp.code).u32((avp.vendor == 0 ? 0x4000_0000L : 0xC000_0000L) | length);
            if (avp.vendor != 0) {
                out.u32(avp.vendor);
            }
            out.put(avp.data).zeros(-length & 3);
        }
        return out.toOctets();
    }

    static List<RawAvp> decode(ByteBuffer in) {
        List<RawAvp> avps = new ArrayList<>();
        while (in.hasRemaining()) {
            int code = in.getInt();
            int flagsAndLength = in.getInt();
            int vendor = flagsAndLength < 0 ? in.getInt() : 0;
            byte[] data = new byte[(flagsAndLength & 0xFF_FFFF) - (flagsAndLength < 0 ? 12 : 8)];
            in.get(data).position(in.position() + (-data.length & 3));
            avps.add(new RawAvp(code, vendor, Octets.copyOf(data)));
        }
        return avps;
    }
}
