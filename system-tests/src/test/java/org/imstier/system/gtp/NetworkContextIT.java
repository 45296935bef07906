package org.imstier.system.gtp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.system.support.DiameterCodes.ABORT_CAUSE;
import static org.imstier.system.support.DiameterCodes.ASR;
import static org.imstier.system.support.DiameterCodes.RAR;
import static org.imstier.system.support.DiameterCodes.SPECIFIC_ACTION;
import static org.imstier.system.support.Pcc.VIDEO;
import static org.imstier.system.support.Pcc.audio;
import static org.imstier.system.support.Pcc.call;
import static org.imstier.system.support.Pcc.hangUp;
import static org.imstier.system.support.Pcc.media;
import static org.imstier.system.support.RawAvp.avp;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.imstier.common.id.Nsapi;
import org.imstier.gtp.tunnel.InitiateRequest;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.system.support.Capture;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawDiameter;
import org.imstier.system.support.Stations;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Our gateway asks a UE that takes such requests for the context that a call needs. No token is presented. */
@ExtendWith(Lab.class)
class NetworkContextIT {
    private static final Nsapi VIDEO_CONTEXT = new Nsapi(7);

    @RegisterExtension
    final Network network = new Network();

    private final RawDiameter af = new RawDiameter("af");
    private final String rx = af.newSession();

    @AfterEach
    void close() throws IOException {
        assertThat(af.ask(hangUp(af, rx)).result()).isIn(2001, 5002);
        af.close();
    }

    @Test
    void anRxCallGetsAContextWhoseTftHasTheUeAsItsLocalEnd() throws Exception {
        try (Capture capture = new Capture("network-context")) {
            LabUe ue = network.takingRequests();
            MobileStation station = ue.station();
            af.tell(call(af, rx, ue.address(), audio(ue.address()), avp(SPECIFIC_ACTION, 8)));

            assertThat(Network.kbps(station.accept(Stations.expectInitiate(station), Network.MEDIA)))
                    .isEqualTo(41);
            assertThat(af.accept(RAR).one(SPECIFIC_ACTION).number()).isEqualTo(8);
            af.tell(call(af, rx, ue.address(), media(2, VIDEO, ue.address(), 384_000)));
            station.accept(Stations.expectInitiate(station), VIDEO_CONTEXT);
            assertThat(Network.contexts(ue.address())).isEqualTo(Map.of(5, 0L, 6, 41_000L, 7, 384_000L));
            af.tell(hangUp(af, rx));
            assertThat(List.of(
                            station.expectDelete().nsapi(),
                            station.expectDelete().nsapi()))
                    .containsExactlyInAnyOrder(Network.MEDIA, VIDEO_CONTEXT);
            capture.finish();

            assertThat(capture.rows(
                            "gtp.message == 22",
                            "gsm_a.gm.sm.tft.pkt_flt_dir",
                            "gsm_a.gm.sm.tft.packet_evaluation_precedence",
                            "gsm_a.gm.sm.tft.packet_filter_component_type_id",
                            "gsm_a.gm.sm.tft.port",
                            "gtp.EARP_priority_level",
                            "gtp.correlation_id"))
                    .containsExactly(
                            "2,1 0x00,0x01 16,48,64,80,16,48,64,80 4001,5001,4001,5001 9 0",
                            "2,1 0x02,0x03 16,48,64,80,16,48,64,80 4002,5002,4002,5002 10 1");
            assertThat(capture.rows("gtp.message == 17 && gtp.bcm", "gtp.bcm", "gsm_a.gm.sm.pco.sel_bearer_ctrl_mode"))
                    .containsExactly("1 2");
            assertThat(capture.rows("_ws.malformed", "frame.protocols")).isEmpty();
        }
    }

    @Test
    void aSipCallOfAHandsetThatIgnoresTokensGetsItsBearerAndItsPacketsPass() {
        LabUe alice = network.takingRequests();
        LabUe bob = network.registered();
        alice.phone().register(600);

        PhoneCall call = alice.call(bob, 5000);
        Network.bindAll(bob, call.callee().token());
        alice.station().accept(Stations.expectInitiate(alice.station()), Network.MEDIA);

        assertThat(alice.station().expectUpdate().tft().filters())
                .as("the answer came after the UE was asked")
                .hasSize(4);
        assertThat(Network.contexts(alice.address())).containsEntry(6, 40_600L);
        assertThat(bob.station().sendPacket(Network.MEDIA, alice.station(), 5000))
                .hasValue(Network.MEDIA);
        assertThat(alice.station().sendPacket(Network.MEDIA, bob.station(), 5000))
                .hasValue(Network.MEDIA);
        alice.station().deactivate(Network.MEDIA);
        bob.phone().expectRequest("BYE");
    }

    @Test
    void aUeThatRefusesEndsTheCallAndALateActivationIsTurnedAway() {
        LabUe ue = network.takingRequests();
        af.tell(call(af, rx, ue.address(), audio(ue.address()), avp(SPECIFIC_ACTION, 9)));
        InitiateRequest request = Stations.expectInitiate(ue.station());

        ue.station().refuse(request);

        assertThat(af.accept(RAR).one(SPECIFIC_ACTION).number()).isEqualTo(9);
        assertThat(af.accept(ASR).one(ABORT_CAUSE).number()).isEqualTo(2);
        assertThat(ue.station().accept(request, Network.MEDIA).cause().value()).isEqualTo(225);
        assertThat(Network.contexts(ue.address())).containsOnlyKeys(5);
    }

    @Test
    void aUeThatTakesNoRequestsIsNotAskedAndTheTraceSaysWhy() {
        LabUe ue = network.attached();

        af.tell(call(af, rx, ue.address(), audio(ue.address())));

        assertThat(ue.station().requests().poll(request -> true, Duration.ofMillis(500)))
                .isEmpty();
        assertThat(Network.trace(ue.address()))
                .singleElement()
                .asString()
                .contains("the bearer control mode is UE only");
    }
}
