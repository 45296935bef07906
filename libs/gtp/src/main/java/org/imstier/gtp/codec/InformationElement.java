package org.imstier.gtp.codec;

import static com.google.common.base.Preconditions.checkArgument;

import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;

/** One information element, with its value unread. */
public record InformationElement(int type, Octets value) {
    private static final int FIRST_TLV_TYPE = 128;

    public InformationElement {
        checkArgument(
                type >= FIRST_TLV_TYPE || value.length() == fixedLength(type),
                "IE %s cannot have %s octets",
                type,
                value.length());
    }

    static InformationElement read(OctetReader in) {
        int type = in.u8();
        if (type >= FIRST_TLV_TYPE) {
            return new InformationElement(type, in.take(hasShortLength(type) ? in.u8() : in.u16()));
        }
        if (fixedLength(type) < 0) {
            // Its length is unknown too, so nothing after it can be found (11.1.9).
            throw new GtpException(Cause.INVALID_MESSAGE_FORMAT, "IE " + type + " is unknown and has no length");
        }
        return new InformationElement(type, in.take(fixedLength(type)));
    }

    void write(OctetWriter out) {
        out.u8(type);
        if (hasShortLength(type)) {
            out.u8(value.length());
        } else if (type >= FIRST_TLV_TYPE) {
            out.u16(value.length());
        }
        out.put(value);
    }

    private static boolean hasShortLength(int type) {
        return type == IeType.EXTENSION_HEADER_TYPE_LIST.code();
    }

    private static int fixedLength(int type) {
        return switch (type) {
            case 1, 8, 11, 13, 14, 15, 19, 20, 21, 23, 24, 29 -> 1;
            case 25, 26, 27, 28 -> 2;
            case 12 -> 3;
            case 4, 5, 16, 17, 127 -> 4;
            case 18 -> 5;
            case 3 -> 6;
            case 2 -> 8;
            case 22 -> 9;
            case 9 -> 28;
            default -> -1;
        };
    }
}
