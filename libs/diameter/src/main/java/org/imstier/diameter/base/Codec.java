package org.imstier.diameter.base;

import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;

/** The wire format of messages and AVPs (RFC 6733 3, 4.1). */
final class Codec {
    private static final int VERSION = 1;
    private static final int VENDOR_SPECIFIC = 0x80;
    private static final int MANDATORY = 0x40;
    private static final int AVP_HEADER_LENGTH = 8;
    private static final int VENDOR_ID_LENGTH = 4;
    private static final int MAX_LENGTH = 0xFF_FFFF;

    /** A random start keeps a restarted node's identifiers apart from its earlier ones. */
    private static final AtomicInteger END_TO_END = new AtomicInteger(new SecureRandom().nextInt());

    private Codec() {}

    static long nextEndToEndId() {
        return Integer.toUnsignedLong(END_TO_END.incrementAndGet());
    }

    static Octets encode(DiameterMessage message) {
        Header header = message.header();
        int length = Header.LENGTH + lengthOf(message.avps());
        OctetWriter out = new OctetWriter(length)
                .u8(VERSION)
                .u24(length)
                .u8(header.flags())
                .u24(header.commandCode())
                .u32(header.applicationId())
                .u32(header.hopByHop())
                .u32(header.endToEnd());
        return write(message.avps(), out);
    }

    static Octets encode(Avps group) {
        return write(group, new OctetWriter(lengthOf(group)));
    }

    static Avps decodeBody(Octets message) {
        try {
            OctetReader in = readerOf(message);
            in.skip(Header.LENGTH);
            return read(in);
        } catch (IllegalArgumentException e) {
            throw new DiameterException(Result.INVALID_AVP_LENGTH, Futures.describe(e));
        }
    }

    static Avps decodeGroup(Octets data) {
        return read(readerOf(data));
    }

    private static OctetReader readerOf(Octets octets) {
        return new OctetReader(
                octets, () -> new IllegalArgumentException("the length of an AVP does not fit its place"));
    }

    private static Avps read(OctetReader in) {
        List<Avp> avps = new ArrayList<>();
        while (in.hasRemaining()) {
            int code = (int) in.u32();
            long flagsAndLength = in.u32();
            int flags = (int) (flagsAndLength >> 24);
            int length = (int) flagsAndLength & MAX_LENGTH;
            boolean hasVendor = (flags & VENDOR_SPECIFIC) != 0;
            long vendor = hasVendor ? in.u32() : AvpType.IETF;
            avps.add(new Avp(
                    code,
                    vendor,
                    (flags & MANDATORY) != 0,
                    in.take(length - AVP_HEADER_LENGTH - (hasVendor ? VENDOR_ID_LENGTH : 0))));
            // Some nodes leave out the padding of a group's last AVP.
            in.skip(Math.min(paddingOf(length), in.remaining()));
        }
        return new Avps(avps);
    }

    private static Octets write(Avps avps, OctetWriter out) {
        for (Avp avp : avps.all()) {
            boolean hasVendor = avp.vendor() != AvpType.IETF;
            out.u32(Integer.toUnsignedLong(avp.code()))
                    .u8((hasVendor ? VENDOR_SPECIFIC : 0) | (avp.mandatory() ? MANDATORY : 0))
                    .u24(lengthOf(avp));
            if (hasVendor) {
                out.u32(avp.vendor());
            }
            out.put(avp.data()).zeros(paddingOf(avp.data().length()));
        }
        return out.toOctets();
    }

    private static int lengthOf(Avps avps) {
        int length = 0;
        for (Avp avp : avps.all()) {
            length += lengthOf(avp) + paddingOf(avp.data().length());
        }
        return length;
    }

    private static int lengthOf(Avp avp) {
        return AVP_HEADER_LENGTH
                + (avp.vendor() == AvpType.IETF ? 0 : VENDOR_ID_LENGTH)
                + avp.data().length();
    }

    private static int paddingOf(int length) {
        return -length & 3;
    }
}
