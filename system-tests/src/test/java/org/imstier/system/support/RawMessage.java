package org.imstier.system.support;

import com.google.common.collect.Iterables;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Diameter message of {@link RawAvp}s. */
public record RawMessage(int flags, int command, int application, int hopByHop, int endToEnd, List<RawAvp> avps) {
    public static final int GQ = 16_777_222;
    public static final int RX = 16_777_236;
    public static final int GX = 16_777_238;
    public static final int RAR = 258;
    public static final int AAR = 265;
    public static final int CCR = 272;
    public static final int ASR = 274;
    public static final int STR = 275;

    public static RawMessage decode(byte[] octets) {
        ByteBuffer in = ByteBuffer.wrap(octets).position(4);
        int word = in.getInt();
        return new RawMessage(word >>> 24, word & 0xFF_FFFF, in.getInt(), in.getInt(), in.getInt(), RawAvp.decode(in));
    }

    public byte[] encode() {
        byte[] body = RawAvp.encode(avps).toByteArray();
        return ByteBuffer.allocate(20 + body.length)
                .putInt(0x0100_0000 | (20 + body.length))
                .putInt((flags << 24) | command)
                .putInt(application)
                .putInt(hopByHop)
                .putInt(endToEnd)
                .put(body)
                .array();
    }

    public List<RawAvp> all(int... path) {
        return RawAvp.find(avps, path);
    }

    public RawAvp one(int... path) {
        return Iterables.getOnlyElement(all(path));
    }

    public boolean isRequest() {
        return (flags & 0x80) != 0;
    }

    public String session() {
        return one(263).text();
    }

    public String originHost() {
        return one(264).text();
    }

    /** The Result-Code, or the Experimental-Result-Code. */
    public int result() {
        return (all(268).isEmpty() ? one(297, 298) : one(268)).number();
    }

    /** The result, and after it any Error-Message. */
    public String verdict() {
        return result() + all(281).stream().map(message -> " " + message.text()).collect(Collectors.joining());
    }

    /** In the place of any of the same numbers. */
    public RawMessage with(RawAvp... changed) {
        Stream<RawAvp> kept =
                avps.stream().filter(avp -> Stream.of(changed).noneMatch(other -> other.code() == avp.code()));
        return new RawMessage(
                flags,
                command,
                application,
                hopByHop,
                endToEnd,
                Stream.concat(kept, Stream.of(changed)).toList());
    }

    public RawMessage withFlag(int flag) {
        return new RawMessage(flags | flag, command, application, hopByHop, endToEnd, avps);
    }
}
