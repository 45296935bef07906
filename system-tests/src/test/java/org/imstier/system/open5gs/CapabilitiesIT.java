package org.imstier.system.open5gs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.imstier.system.support.DiameterCodes.ASR;
import static org.imstier.system.support.DiameterCodes.AUTH_APPLICATION_ID;
import static org.imstier.system.support.DiameterCodes.DESTINATION_REALM;
import static org.imstier.system.support.DiameterCodes.FRAMED_IP_ADDRESS;
import static org.imstier.system.support.DiameterCodes.GX;
import static org.imstier.system.support.DiameterCodes.ORIGIN_HOST;
import static org.imstier.system.support.DiameterCodes.ORIGIN_REALM;
import static org.imstier.system.support.DiameterCodes.PRODUCT_NAME;
import static org.imstier.system.support.DiameterCodes.RAR;
import static org.imstier.system.support.DiameterCodes.VENDOR_3GPP;
import static org.imstier.system.support.DiameterCodes.VENDOR_ID;
import static org.imstier.system.support.DiameterCodes.VENDOR_SPECIFIC_APPLICATION_ID;
import static org.imstier.system.support.Pcc.attach;
import static org.imstier.system.support.Pcc.attached;
import static org.imstier.system.support.Pcc.audio;
import static org.imstier.system.support.Pcc.call;
import static org.imstier.system.support.Pcc.detach;
import static org.imstier.system.support.Pcc.hangUp;
import static org.imstier.system.support.Pcc.update;
import static org.imstier.system.support.RawAvp.avp;
import static org.imstier.system.support.RawAvp.group;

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

    private final IpAddress ue = Pcc.newAddress();

    static Stream<RawAvp> gxUnderOddVendors() {
        return Stream.of(
                group(
                        VENDOR_SPECIFIC_APPLICATION_ID,
                        avp(VENDOR_ID, 5535),
                        avp(VENDOR_ID, VENDOR_3GPP),
                        avp(AUTH_APPLICATION_ID, GX)),
                group(
                        VENDOR_SPECIFIC_APPLICATION_ID,
                        avp(VENDOR_ID, VENDOR_3GPP),
                        avp(VENDOR_ID, 13019),
                        avp(AUTH_APPLICATION_ID, GX)),
                group(VENDOR_SPECIFIC_APPLICATION_ID, avp(VENDOR_ID, 193), avp(AUTH_APPLICATION_ID, GX)),
                group(VENDOR_SPECIFIC_APPLICATION_ID, avp(AUTH_APPLICATION_ID, GX)));
    }

    @ParameterizedTest
    @MethodSource("gxUnderOddVendors")
    void theApplicationIdAloneDecides(RawAvp gx) throws IOException {
        try (RawDiameter gateway = RawDiameter.inRealm("ims.test", "pgw", avp(AUTH_APPLICATION_ID, 4), gx)) {
            assertThat(gateway.tell(detach(gateway, attached(gateway, ue))).application())
                    .isEqualTo(GX);
        }
    }

    @Test
    void aPeerWithNoneOfOurApplicationsIsStillRefused() {
        assertThatThrownBy(() -> RawDiameter.inRealm("ims.test", "ocs", avp(AUTH_APPLICATION_ID, 4)))
                .hasMessageContaining("5010");
    }

    @Test
    void aPeerWhoseRealmIsServedSeesThatRealmInEveryMessage() throws IOException {
        try (RawDiameter gateway = RawDiameter.inRealm("localdomain", "pgw");
                RawDiameter af = new RawDiameter("af")) {
            String gx = gateway.newSession();
            String rx = af.newSession();
            RawMessage cca = gateway.tell(attach(gateway, gx, avp(FRAMED_IP_ADDRESS, ue)));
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

            RawMessage cca =
                    relay.tell(attach(relay, gx, avp(FRAMED_IP_ADDRESS, ue)).with(behind));

            assertThat(cca.one(ORIGIN_REALM).text()).isEqualTo("localdomain");
            assertThat(profile()).isEqualTo("standard");
            relay.tell(detach(relay, gx).with(behind));
        }
    }

    private String profile() {
        return new Api().get("/ues/" + ue).at("/connections/0/profile").asString();
    }
}
