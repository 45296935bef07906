package org.imstier.system.support;

import static org.imstier.system.support.DiameterCodes.ERROR_MESSAGE;
import static org.imstier.system.support.DiameterCodes.EXPERIMENTAL_RESULT;
import static org.imstier.system.support.DiameterCodes.EXPERIMENTAL_RESULT_CODE;
import static org.imstier.system.support.DiameterCodes.ORIGIN_HOST;
import static org.imstier.system.support.DiameterCodes.RESULT_CODE;
import static org.imstier.system.support.DiameterCodes.SESSION_ID;

import com.google.common.collect.Iterables;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Diameter message of {@link RawAvp}s. */
public record RawMessage(int flags, int command, int application, int hopByHop, int endToEnd, List<RawAvp> avps) {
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
        return one(SESSION_ID).text();
    }

    public String originHost() {
        return one(ORIGIN_HOST).text();
    }

    /** The Result-Code, or the Experimental-Result-Code. */
    public int result() {
        return (all(RESULT_CODE).isEmpty() ? one(EXPERIMENTAL_RESULT, EXPERIMENTAL_RESULT_CODE) : one(RESULT_CODE))
                .number();
    }

    /** The result, and after it any Error-Message. */
    public String verdict() {
        return result()
                + all(ERROR_MESSAGE).stream()
                        .map(message -> " " + message.text())
                        .collect(Collectors.joining());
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
