package org.imstier.lab.demo;

import java.io.IOException;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.imstier.ipsec.esp.Algorithms;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.lab.sim.UeSecurity;
import org.imstier.lab.support.Polling;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRequest;

/** A handset that requires IPsec. */
record IpsecStory(Stage stage) {
    private static final int PORT = 49_200;

    @SuppressWarnings("try")
    void run() {
        stage.begin("17. A handset registers with IMS AKA, and makes an emergency call over IPsec.");
        try (LabUe handset = stage.attach("aka-heidi", 131);
                LabUe sos = stage.attach("sos", 132)) {
            try (UeSecurity unused = handset.phone().protect(Algorithms.SHA1_AES)) {
                call(handset, sos);
            } catch (IOException e) {
                stage.ladder().note("left out: " + e.getMessage());
            }
            Stream.of(handset, sos).forEach(ue -> ue.station().deactivate(MobileStation.PRIMARY));
            // The P-CSCF hears of the loss only after the gateway has answered its SGSN.
            IntSupplier status = () -> stage.rest().ue(handset.address()).status();
            Polling.untilTrue("the end of the registration", () -> status.getAsInt() != 200);
            stage.expect(
                    "GET /ues/" + handset.address() + ", whose registration has gone with its address",
                    404,
                    status.getAsInt());
        }
    }

    private void call(LabUe handset, LabUe sos) {
        handset.phone().authenticate(Stage.REGISTRATION_SECONDS);
        sos.phone().register(Stage.REGISTRATION_SECONDS);
        SipRequest sent =
                handset.phone().invite("urn:service:sos", handset.audio(PORT).toSdp());
        SipRequest invite = sos.phone().expectRequest(Method.INVITE);
        stage.expect(
                "the caller that the core is told of",
                List.of("<" + handset.phone().identity() + ">"),
                invite.headers().lines("P-Asserted-Identity"));
        PhoneCall.answer(
                        handset.phone(),
                        sent,
                        sos.phone(),
                        invite,
                        sos.audio(PORT).toSdp(),
                        null)
                .hangUp();
        sos.phone().register(0);
    }
}
