package org.imstier.pcscf.call;

import com.google.common.base.Ascii;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.SipMessage;

/** P-Early-Media, by which the network says what media may pass before a call is answered (RFC 5009 8). */
public final class EarlyMediaHeader {
    public static final String NAME = "P-Early-Media";

    private EarlyMediaHeader() {}

    /** The gates that the header allows; empty if none is named. {@code sendonly} means callee to caller. */
    static List<FlowStatus> gatesIn(SipMessage message, Party caller) {
        if (!message.headers().has(NAME)) {
            return List.of();
        }
        boolean ueCalls = caller == Party.UE;
        return message.headers().values(NAME).stream()
                .flatMap(value -> switch (Ascii.toLowerCase(value)) {
                    case "sendrecv" -> Stream.of(FlowStatus.ENABLED);
                    case "sendonly" -> Stream.of(FlowStatus.enabling(!ueCalls, ueCalls));
                    case "recvonly" -> Stream.of(FlowStatus.enabling(ueCalls, !ueCalls));
                    case "inactive" -> Stream.of(FlowStatus.DISABLED);
                    default -> Stream.<FlowStatus>empty();
                })
                .toList();
    }
}
