package org.imstier.gateway.context;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.common.id.SessionId;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.junit.jupiter.api.Test;

class CommonContextsTest {
    private static final CommonId COMMON = new CommonId(new Apn("ims"), null);
    private static final IpAddress SGSN = IpAddress.of("192.0.2.1");

    private final CommonContexts commons = new CommonContexts();

    @Test
    void nobodyJoinsATunnelThatItsSgsnHasLost() {
        assertThat(List.of(enter(1), enter(2))).containsOnly(new Teid(1));

        commons.retireTunnelsTo(SGSN);

        assertThat(List.of(enter(3), enter(4))).containsOnly(new Teid(3));
    }

    private Teid enter(int number) {
        Teid teid = new Teid(number);
        SharedTunnel proposed =
                new SharedTunnel(teid, new TunnelEnd(SGSN, teid), QosProfile.of(TrafficClass.INTERACTIVE, 64));
        return commons.enter(COMMON, teid, new SessionId("gateway;" + number), proposed)
                .gateway();
    }
}
