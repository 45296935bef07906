package org.imstier.gateway.context;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Nsapi;
import org.imstier.common.id.SessionId;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.diameter.gx.BearerId;
import org.imstier.gateway.apn.PdpAddresses;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.gtp.tft.PacketFilter;
import org.imstier.gtp.tunnel.TunnelEnd;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.decision.QosClass;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.FlowStatus;
import org.imstier.store.table.RecordFormat;
import org.junit.jupiter.api.Test;

class PdnConnectionTest {

    /** What the first release stored. It must stay readable. */
    @Test
    void opensFormat1() throws IOException {
        TunnelEnd sgsn = new TunnelEnd(IpAddress.of("192.0.2.9"), new Teid(0xFFFF_FFFFL));
        AuthorizedFlow flow = new AuthorizedFlow(
                new AuthorizedQos(QosClass.CONVERSATIONAL_SPEECH, new Bitrate(38_000, 38_000)),
                FlowStatus.ENABLED_UPLINK,
                List.of(IpFilterRule.parse("permit in 17 from 10.0.0.1 to 192.0.2.1 5000")));
        PdpContext context = new PdpContext(
                new Nsapi(6),
                false,
                new Teid(2),
                sgsn,
                QosProfile.of(TrafficClass.CONVERSATIONAL, 38),
                List.of(new PacketFilter(1, 3, 1, List.of(new PacketFilter.Component(0x30, Octets.of(17))))),
                Decision.aggregate(3, List.of(new Rule("rule", flow))),
                null,
                null);
        PdnConnection connection = new PdnConnection(
                new Teid(1),
                new Imsi("001010000000001"),
                new PdpAddresses(new Apn("ims"), IpAddress.of("10.0.0.1")),
                sgsn,
                new SessionId("gw;1;2"),
                4,
                List.of(context),
                NetworkRequests.NOT_ALLOWED);
        String stored = Files.readString(Path.of("src/test/resources/format-1/connection.json"));

        assertThat(new RecordFormat<>(PdnConnection.class).decode(stored)).isEqualTo(connection);
    }

    @Test
    void opensFormat1WithARequestForAContext() {
        String stored = """
        {"format":1,"record":{"allowed":true,"next":1,"open":[{"bearer":"07","correlation":0,"filters":[],
        "decision":{"version":2,"qos":{"qosClass":"BACKGROUND","rate":{"uplink":0,"downlink":0},"qci":9},"rules":[]},
        "askedQos":{"qosClass":"BACKGROUND","rate":{"uplink":0,"downlink":0},"qci":9}}]}}
        """;

        assertThat(new RecordFormat<>(NetworkRequests.class).decode(stored))
                .isEqualTo(NetworkRequests.ALLOWED.adding(
                        new BearerId(Octets.of(7)), Decision.aggregate(2, List.of()), List.of()));
    }
}
