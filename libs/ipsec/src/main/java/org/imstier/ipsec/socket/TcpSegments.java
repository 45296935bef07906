package org.imstier.ipsec.socket;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.imstier.common.data.Octets;

/** Fits the segments that the kernel makes for loopback to a real path. */
final class TcpSegments {
    /** With the headers of IPv6, ESP and TCP, this much data stays within the 1,280 octets that every path carries. */
    static final int MAX_DATA = 1_100;

    private static final int SEQUENCE = 4;
    private static final int DATA_OFFSET = 12;
    private static final int FLAGS = 13;
    private static final int OPTIONS = 20;
    private static final int FIN_AND_PSH = 0x09;
    private static final int SYN = 0x02;
    private static final int MSS_OPTION = 2;

    private TcpSegments() {}

    static boolean isSyn(Octets segment) {
        return (segment.at(FLAGS) & SYN) != 0;
    }

    /** Loopback takes a whole burst as one segment, and offers the peer an MSS to match. */
    static List<Octets> fitted(Octets segment) {
        int header = 4 * (segment.at(DATA_OFFSET) >> 4);
        if (isSyn(segment) && header > OPTIONS && segment.at(OPTIONS) == MSS_OPTION) {
            return List.of(Octets.owning(ByteBuffer.wrap(segment.toByteArray())
                    .putShort(OPTIONS + 2, (short) MAX_DATA)
                    .array()));
        }
        if (segment.length() - header <= MAX_DATA) {
            return List.of(segment);
        }
        List<Octets> parts = new ArrayList<>();
        for (int start = header; start < segment.length(); start += MAX_DATA) {
            int end = Math.min(start + MAX_DATA, segment.length());
            ByteBuffer part = ByteBuffer.allocate(header + end - start)
                    .put(segment.slice(0, header).asByteBuffer())
                    .put(segment.slice(start, end).asByteBuffer());
            part.putInt(SEQUENCE, part.getInt(SEQUENCE) + start - header);
            if (end < segment.length()) {
                part.put(FLAGS, (byte) (part.get(FLAGS) & ~FIN_AND_PSH));
            }
            parts.add(Octets.owning(part.array()));
        }
        return parts;
    }
}
