package org.imstier.system.open5gs;

import static org.imstier.system.support.DiameterCodes.FLOW_DESCRIPTION;
import static org.imstier.system.support.DiameterCodes.FLOW_NUMBER;
import static org.imstier.system.support.DiameterCodes.FLOW_STATUS;
import static org.imstier.system.support.DiameterCodes.FLOW_USAGE;
import static org.imstier.system.support.DiameterCodes.MAX_REQUESTED_BANDWIDTH_DL;
import static org.imstier.system.support.DiameterCodes.MAX_REQUESTED_BANDWIDTH_UL;
import static org.imstier.system.support.DiameterCodes.MEDIA_COMPONENT_DESCRIPTION;
import static org.imstier.system.support.DiameterCodes.MEDIA_COMPONENT_NUMBER;
import static org.imstier.system.support.DiameterCodes.MEDIA_SUB_COMPONENT;
import static org.imstier.system.support.DiameterCodes.MEDIA_TYPE;
import static org.imstier.system.support.DiameterCodes.RR_BANDWIDTH;
import static org.imstier.system.support.DiameterCodes.RS_BANDWIDTH;
import static org.imstier.system.support.RawAvp.avp;
import static org.imstier.system.support.RawAvp.group;

import com.google.common.collect.ObjectArrays;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.system.support.Pcc;
import org.imstier.system.support.RawAvp;
import org.imstier.system.support.RawDiameter;

/** An AF whose calls have RTP and RTCP toward {@link Pcc#PEER}. */
final class RxCalls implements AutoCloseable {

    final RawDiameter af = new RawDiameter("af");

    private final Set<String> open = new HashSet<>();

    /** The filters that a bearer has for such media. */
    static List<String> filters(IpAddress ue, int port, int remotePort) {
        return Stream.of(0, 1)
                .flatMap(flow -> Stream.of("down", "up")
                        .map(way -> way + " 17 from " + Pcc.PEER + " " + (remotePort + flow) + " to " + ue + " "
                                + (port + flow)))
                .toList();
    }

    /** @param remotePort 0 for an offer, which has only the downlink's filters and a closed gate */
    static RawAvp media(int number, int type, IpAddress ue, int port, int remotePort, int kbps) {
        RawAvp[] flows = IntStream.of(0, 1)
                .mapToObj(flow -> {
                    String own = ue + " " + (port + flow);
                    String remote = remotePort == 0 ? "any" : Pcc.PEER + " " + (remotePort + flow);
                    RawAvp[] downlink = {
                        avp(FLOW_NUMBER, flow + 1),
                        avp(FLOW_USAGE, flow),
                        avp(FLOW_DESCRIPTION, "permit out 17 from " + remote + " to " + own)
                    };
                    return group(
                            MEDIA_SUB_COMPONENT,
                            remotePort == 0
                                    ? downlink
                                    : ObjectArrays.concat(
                                            downlink,
                                            avp(FLOW_DESCRIPTION, "permit in 17 from " + own + " to " + remote)));
                })
                .toArray(RawAvp[]::new);
        return group(
                MEDIA_COMPONENT_DESCRIPTION,
                avp(MEDIA_COMPONENT_NUMBER, number),
                avp(MEDIA_TYPE, type),
                avp(FLOW_STATUS, remotePort == 0 ? 3 : 2),
                avp(MAX_REQUESTED_BANDWIDTH_DL, kbps * 1000),
                avp(MAX_REQUESTED_BANDWIDTH_UL, kbps * 1000),
                avp(RR_BANDWIDTH, 1000),
                avp(RS_BANDWIDTH, 1000),
                flows[0],
                flows[1]);
    }

    static RawAvp voice(AttachedUe ue, int port, int remotePort, int kbps) {
        return media(1, Pcc.AUDIO, ue.ipv4(), port, remotePort, kbps);
    }

    @CanIgnoreReturnValue
    String call(AttachedUe ue, RawAvp... more) {
        String session = af.newSession();
        change(session, ue, more);
        open.add(session);
        return session;
    }

    void change(String session, AttachedUe ue, RawAvp... more) {
        af.tell(Pcc.call(af, session, ue.ipv4(), more));
    }

    void hangUp(String session) {
        open.remove(session);
        af.tell(Pcc.hangUp(af, session));
    }

    @Override
    public void close() throws IOException {
        af.acceptAll();
        List.copyOf(open).forEach(this::hangUp);
        af.close();
    }
}
