package org.imstier.system.open5gs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.imstier.system.support.Pcc.attach;
import static org.imstier.system.support.Pcc.attached;
import static org.imstier.system.support.Pcc.audio;
import static org.imstier.system.support.Pcc.call;
import static org.imstier.system.support.Pcc.detach;
import static org.imstier.system.support.Pcc.hangUp;
import static org.imstier.system.support.Pcc.update;
import static org.imstier.system.support.RawAvp.avp;
import static org.imstier.system.support.RawAvp.group;
import static org.imstier.system.support.RawMessage.ASR;
import static org.imstier.system.support.RawMessage.GX;
import static org.imstier.system.support.RawMessage.RAR;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.system.support.Api;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Pcc;
import org.imstier.system.support.RawAvp;
import org.imstier.system.support.RawDiameter;
import org.imstier.system.support.RawMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a peer's capabilities exchange decides: its applications, the realm that it sees, and its profile. */
@ExtendWith(Lab.class)
class CapabilitiesIT {
    private static final int AUTH_APPLICATION = 258;
    private static final int VENDOR_SPECIFIC_APPLICATION = 260;
    private static final int ORIGIN_HOST = 264;
    private static final int VENDOR = 266;
    private static final int PRODUCT_NAME = 269;
    private static final int DESTINATION_REALM = 283;
    private static final int ORIGIN_REALM = 296;

    private final IpAddress ue = Pcc.newAddress();

    static Stream<RawAvp> gxUnderOddVendors() {
        return Stream.of(
                group(VENDOR_SPECIFIC_APPLICATION, avp(VENDOR, 5535), avp(VENDOR, 10415), avp(AUTH_APPLICATION, GX)),
                group(VENDOR_SPECIFIC_APPLICATION, avp(VENDOR, 10415), avp(VENDOR, 13019), avp(AUTH_APPLICATION, GX)),
                group(VENDOR_SPECIFIC_APPLICATION, avp(VENDOR, 193), avp(AUTH_APPLICATION, GX)),
                group(VENDOR_SPECIFIC_APPLICATION, avp(AUTH_APPLICATION, GX)));
    }

    @ParameterizedTest
    @MethodSource("gxUnderOddVendors")
    void theApplicationIdAloneDecides(RawAvp gx) throws IOException {
        try (RawDiameter gateway = RawDiameter.inRealm("ims.test", "pgw", avp(AUTH_APPLICATION, 4), gx)) {
            assertThat(gateway.tell(detach(gateway, attached(gateway, ue))).application())
                    .isEqualTo(GX);
        }
    }

    @Test
    void aPeerWithNoneOfOurApplicationsIsStillRefused() {
        assertThatThrownBy(() -> RawDiameter.inRealm("ims.test", "ocs", avp(AUTH_APPLICATION, 4)))
                .hasMessageContaining("5010");
    }

    @Test
    void aPeerWhoseRealmIsServedSeesThatRealmInEveryMessage() throws IOException {
        try (RawDiameter gateway = RawDiameter.inRealm("localdomain", "pgw");
                RawDiameter af = new RawDiameter("af")) {
            String gx = gateway.newSession();
            String rx = af.newSession();
            RawMessage cca = gateway.tell(attach(gateway, gx, avp(8, ue)));
            RawMessage aaa = af.tell(call(af, rx, ue, audio(ue)));

            assertThat(List.of(
                            gateway.capabilities(),
                            gateway.watchdog(),
                            cca,
                            gateway.accept(RAR),
                            gateway.ask(update(gateway, "unknown")),
                            gateway.tell(detach(gateway, gx))))
                    .map(message -> message.one(ORIGIN_REALM).text())
                    .containsOnly("localdomain");
            assertThat(List.of(af.capabilities(), aaa, af.accept(ASR), af.tell(hangUp(af, rx))))
                    .map(message -> message.one(ORIGIN_REALM).text())
                    .containsOnly("ims.test");
        }
    }

    @Test
    void aGatewayBehindARelaySeesItsRealmAndDoesNotTakeTheRelaysProfile() throws IOException {
        try (RawDiameter relay = RawDiameter.inRealm("ims.test", "relay", avp(PRODUCT_NAME, "freeDiameter"))) {
            String gx = relay.newSession();
            RawAvp[] behind = {
                avp(ORIGIN_HOST, "pgw.localdomain"),
                avp(ORIGIN_REALM, "localdomain"),
                avp(DESTINATION_REALM, "localdomain")
            };

            RawMessage cca = relay.tell(attach(relay, gx, avp(8, ue)).with(behind));

            assertThat(cca.one(ORIGIN_REALM).text()).isEqualTo("localdomain");
            assertThat(profile()).isEqualTo("standard");
            relay.tell(detach(relay, gx).with(behind));
        }
    }

    private String profile() {
        return new Api().get("/ues/" + ue).at("/connections/0/profile").asString();
    }
}
