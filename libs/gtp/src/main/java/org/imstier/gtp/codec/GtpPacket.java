package org.imstier.gtp.codec;

import java.nio.ByteBuffer;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.imstier.common.data.OctetReader;
import org.imstier.common.data.OctetWriter;
import org.imstier.common.data.Octets;
import org.jspecify.annotations.Nullable;

/**
 * A GTPv1 datagram with its header read (TS 29.060 6).
 *
 * @param fault why a request with this header must be rejected, if it must
 */
public record GtpPacket(
        int type,
        Teid teid,
        int sequence,
        Octets payload,
        @Nullable Fault fault) {
    public static final int USER_PORT = 2152;

    private static final int VERSION = 1;
    private static final int PROTOCOL_TYPE_GTP = 0x10;
    private static final int EXTENSION_FLAG = 0x04;
    private static final int SEQUENCE_FLAG = 0x02;
    private static final int OPTIONAL_FIELD_FLAGS = 0x07;
    private static final int COMPREHENSION_REQUIRED = 0x80;
    private static final int MANDATORY_HEADER_LENGTH = 8;
    private static final int OPTIONAL_FIELDS_LENGTH = 4;

    /** What can be wrong with a header that is whole enough to be answered. */
    public enum Fault {
        WRONG_LENGTH,
        UNKNOWN_MANDATORY_EXTENSION
    }

    /**
     * Whether this looks like another version's message, other than its own Version Not Supported (TS 29.060 11.1.1).
     */
    public static boolean needsVersionNotSupported(Octets datagram) {
        return datagram.length() >= MANDATORY_HEADER_LENGTH
                && datagram.at(0) >> 5 != VERSION
                && datagram.at(1) != MessageType.VERSION_NOT_SUPPORTED.code();
    }

    /** Empty if the datagram is not GTPv1, or is too short for its own header (TS 29.060 11.1.2). */
    public static Optional<GtpPacket> decode(Octets datagram) {
        try {
            return read(new OctetReader(datagram, NoSuchElementException::new));
        } catch (NoSuchElementException tooShort) {
            return Optional.empty();
        }
    }

    private static Optional<GtpPacket> read(OctetReader in) {
        int flags = in.u8();
        if (flags >> 5 != VERSION || (flags & PROTOCOL_TYPE_GTP) == 0) {
            return Optional.empty();
        }
        int type = in.u8();
        int length = in.u16();
        Teid teid = new Teid(in.u32());
        Fault fault = length == in.remaining() ? null : Fault.WRONG_LENGTH;
        int sequence = 0;
        if ((flags & OPTIONAL_FIELD_FLAGS) != 0) {
            sequence = in.u16();
            in.skip(1); // N-PDU number
            int next = in.u8();
            while ((flags & EXTENSION_FLAG) != 0 && next != 0) {
                if ((next & COMPREHENSION_REQUIRED) != 0) {
                    fault = Fault.UNKNOWN_MANDATORY_EXTENSION;
                }
                in.skip(4 * in.u8() - 2);
                next = in.u8();
            }
        }
        return Optional.of(new GtpPacket(type, teid, sequence, in.rest(), fault));
    }

    /**
     * Reads the header of a datagram where it lies, in a big-endian buffer.
     *
     * @return the header's length if this is a faultless G-PDU without extension headers, or else 0
     */
    public static int plainUserHeaderLength(ByteBuffer buffer, int at, int length) {
        if (length < MANDATORY_HEADER_LENGTH + OPTIONAL_FIELDS_LENGTH) {
            return 0;
        }
        int first = buffer.getInt(at);
        int flags = first >>> 24;
        if (flags >> 5 != VERSION
                || (flags & (PROTOCOL_TYPE_GTP | EXTENSION_FLAG)) != PROTOCOL_TYPE_GTP
                || ((first >> 16) & 0xFF) != MessageType.G_PDU.code()
                || (first & 0xFFFF) != length - MANDATORY_HEADER_LENGTH) {
            return 0;
        }
        return MANDATORY_HEADER_LENGTH + ((flags & OPTIONAL_FIELD_FLAGS) == 0 ? 0 : OPTIONAL_FIELDS_LENGTH);
    }

    /** The TEID of a datagram that has a whole header. */
    public static long teidAt(ByteBuffer buffer, int at) {
        return Integer.toUnsignedLong(buffer.getInt(at + Integer.BYTES));
    }

    /** A G-PDU without a sequence number. */
    public static Octets encodeUserData(Teid teid, Octets ipPacket) {
        return header(0, MessageType.G_PDU, teid, ipPacket.length())
                .put(ipPacket)
                .toOctets();
    }

    static Octets encodeSignalling(MessageType type, Teid teid, int sequence, Octets body) {
        return header(SEQUENCE_FLAG, type, teid, OPTIONAL_FIELDS_LENGTH + body.length())
                .u16(sequence)
                .zeros(2)
                .put(body)
                .toOctets();
    }

    private static OctetWriter header(int flags, MessageType type, Teid teid, int length) {
        return new OctetWriter(MANDATORY_HEADER_LENGTH + length)
                .u8((VERSION << 5) | PROTOCOL_TYPE_GTP | flags)
                .u8(type.code())
                .u16(length)
                .u32(teid.value());
    }
}
