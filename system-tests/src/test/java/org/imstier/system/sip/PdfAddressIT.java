package org.imstier.system.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.system.support.Network.GREEDY;
import static org.imstier.system.support.Network.MEDIA;
import static org.imstier.system.support.Network.kbps;
import static org.imstier.system.support.Network.tft;

import java.util.List;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.sip.message.SipRequest;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.PdfPreference;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code a=pdfaddr}, with the lab's UEs on both sides. */
@ExtendWith(Lab.class)
class PdfAddressIT {
    @RegisterExtension
    final Network network = new Network();

    private LabUe alice;
    private LabUe bob;

    @BeforeEach
    void register() {
        alice = network.registered();
        bob = network.registered();
    }

    @Test
    void aHintMovesThePinOfItsOwnUeUnlessThatIsInACall() {
        PdfPreference first = Network.pdfOf(alice);
        PdfPreference second = Network.otherPdf(alice);
        PdfPreference ofBob = Network.pdfOf(bob);

        PhoneCall call = callNaming(second);

        assertThat(List.of(PdfPreference.of(call.caller().token()), Network.pdfOf(alice), Network.pdfOf(bob)))
                .containsExactly(second, second, ofBob);
        assertThat(PdfPreference.of(callNaming(first).caller().token())).isEqualTo(second);
        assertThat(kbps(alice.station()
                        .activate(
                                MEDIA,
                                GREEDY,
                                tft(TftOperation.CREATE_NEW_TFT, call.caller().token()))))
                .as("its gateway session has moved too")
                .isEqualTo(41);
        assertThat(Network.trace(alice.phone().identity()))
                .endsWith(
                        "SIP a=pdfaddr names " + second.pdf() + ": the pin has moved there",
                        "SIP a=pdfaddr names " + first.pdf() + ": the pin wins: the UE has a call at its present PDF");
    }

    @ParameterizedTest
    @CsvSource({"0.0.0.0, dummy", "'', dummy", "[::], dummy", "pdf.elsewhere.test, unknown", "192.0.2.1, unknown"})
    void aDummyOrUnknownValueIsIgnoredAndTraced(String value, String kind) {
        PdfPreference before = Network.pdfOf(alice);

        PhoneCall.establish(
                alice.phone(),
                bob.phone(),
                alice.audio(5000).toSdp().replace("m=", "a=pdfaddr:" + value + "\r\nm="),
                bob.audio(6000).toSdp());

        assertThat(Network.pdfOf(alice)).isEqualTo(before);
        assertThat(Network.trace(alice.address()))
                .last()
                .asString()
                .contains("a=pdfaddr:" + value + " is ignored", kind);
    }

    @Test
    void aCalleeThatNamesAnotherPdfIsInvitedAgainWithItsToken() {
        PdfPreference wanted = Network.otherPdf(bob);
        SipRequest sent =
                alice.phone().invite(bob.phone().identity(), alice.audio(5000).toSdp());

        SipRequest invite = wanted.expectInvite(bob.phone(), bob.audio(6000));
        PhoneCall call = PhoneCall.answer(
                alice.phone(), sent, bob.phone(), invite, bob.audio(6000).toSdp(), null);

        assertThat(PdfPreference.of(call.callee().token())).isEqualTo(wanted);
        assertThat(kbps(bob.station()
                        .activate(
                                MEDIA,
                                GREEDY,
                                tft(TftOperation.CREATE_NEW_TFT, call.callee().token()))))
                .isEqualTo(41);
        Network.awaitSessions(1, alice, bob);
        call.hangUp();
        Network.awaitSessions(0, alice, bob);
    }

    @Test
    void thereIsNoThirdInvitation() {
        PdfPreference first = Network.pdfOf(bob);
        SipRequest sent =
                alice.phone().invite(bob.phone().identity(), alice.audio(5000).toSdp());

        bob.phone()
                .respond(
                        Network.otherPdf(bob).expectInvite(bob.phone(), bob.audio(6000)),
                        488,
                        first.addTo(bob.audio(6000).toSdp()));

        alice.phone().expectResponse(sent, 488);
        Network.awaitSessions(0, alice, bob);
    }

    @Test
    void a488ThatNamesTheTokensOwnPdfOrNoneThatIsAllowedIsFinal() {
        for (PdfPreference named :
                List.of(Network.pdfOf(bob), new PdfPreference(new DiameterIdentity("pdf.elsewhere.test")))) {
            SipRequest sent = alice.phone()
                    .invite(bob.phone().identity(), alice.audio(5000).toSdp());

            bob.phone()
                    .respond(
                            bob.phone().expectRequest("INVITE"),
                            488,
                            named.addTo(bob.audio(6000).toSdp()));

            alice.phone().expectResponse(sent, 488);
        }
        Network.awaitSessions(0, alice, bob);
    }

    private PhoneCall callNaming(PdfPreference pdf) {
        return PhoneCall.establish(
                alice.phone(),
                bob.phone(),
                pdf.addTo(alice.audio(5000).toSdp()),
                bob.audio(6000).toSdp());
    }
}
