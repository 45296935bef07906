package org.imstier.system.rest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.lab.sim.LabUe;
import org.imstier.lab.sim.Phone;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.sip.message.SipRequest;
import org.imstier.system.support.Api;
import org.imstier.system.support.Browser;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** The console in Chromium, used by keyboard alone. Its screenshots go to the work folder. */
@ExtendWith(Lab.class)
class ConsoleIT {
    private static Browser browser;

    @RegisterExtension
    final Network network = new Network();

    @BeforeAll
    static void logIn() throws IOException {
        browser = new Browser("http://127.0.0.1:8080/");
        browser.awaitText("API key");
        assertThat(browser.text()).doesNotContain("pdf-1");
        browser.type("not-the-right-key", Keys.ENTER);
        browser.awaitText("the key is wrong");
        browser.type(Lab.stack().data().apiKey(), Keys.ENTER);
        browser.awaitText("Overview");
    }

    @AfterAll
    static void logOut() {
        if (browser != null) {
            try (Browser open = browser) {
                open.press("Log out");
                open.awaitText("API key");
                assertThat(open.scriptErrors()).isEmpty();
            }
        }
    }

    @Test
    void itSaysWhyACallHasNoBearerAndEndsTheCall() throws IOException {
        LabUe alice = network.registered();
        LabUe bob = network.registered();
        PhoneCall call = Network.boundCall(alice, bob, 5000);
        bob.station()
                .activate(
                        Network.MEDIA,
                        Network.GREEDY,
                        Network.tft(TftOperation.CREATE_NEW_TFT, call.caller().token()));

        browser.type("/", alice.phone().identity(), Keys.ENTER);
        browser.awaitText("on NSAPI 6", "40.6 / 40.6 kbit/s", "enabled", "Gq AAR opens");
        browser.screenshot("bound");
        browser.type("/", bob.station().imsi().digits(), Keys.ENTER);
        browser.awaitText(
                "no bearer: the UE has not presented its token", "Last refusal", "belongs to no current call");
        browser.screenshot("refused");

        browser.confirm("End session");
        for (LabUe party : List.of(alice, bob)) {
            party.phone().respond(party.phone().expectRequest("BYE"), 200, null);
        }
        browser.awaitText("an operator has ended it", "ASR to p-cscf.ims.test");
        Network.awaitSessions(0, alice, bob);
    }

    @Test
    void itRevokesAToken() {
        LabUe alice = network.registered();
        PhoneCall call = Network.boundCall(alice, network.registered(), 5000);

        browser.press("Tokens");
        browser.awaitText("P-Media-Authorization");
        browser.type(Keys.TAB, call.caller().token().toHex(), Keys.ENTER);
        browser.awaitText("individual");
        browser.confirm("Revoke token");

        browser.awaitText("The token is revoked");
        assertThat(alice.station().expectDelete().nsapi()).isEqualTo(Network.MEDIA);
    }

    @Test
    void itShowsTheTierAndDrainsAPdf() throws IOException {
        Api api = new Api();
        browser.press("Overview");
        browser.awaitText("gateway.ims.test", "Refusals per second", "Last error");
        browser.screenshot("overview");
        try {
            browser.confirm("Drain pdf-2.ims.test");
            browser.awaitText("pdf-2.ims.test is drained", "Undrain");
            assertThat(api.get("/pdfs/pdf-2.ims.test").path("drained").asBoolean())
                    .isTrue();
        } finally {
            api.call("DELETE", "/pdfs/pdf-2.ims.test/drain", null).ok();
        }
    }

    @Test
    void textFromTheNetworkStaysText() {
        String markup = "<img/src=x/onerror=alert(1)>";
        Phone stranger = network.phone("stranger");
        SipRequest request = stranger.newRequest("MESSAGE", stranger.identity())
                .mapHeaders(headers -> headers.replacing("Call-ID", markup));
        stranger.expectResponse(stranger.send(request, null), 403);
        new Api()
                .call("PUT", "/groups/shown", "{'uri': 'sip:shown@ims.test', 'members': ['sip:a&amp@ims.test']}")
                .ok();

        browser.type("/", markup, Keys.ENTER);
        browser.awaitText("MESSAGE of call " + markup + " gets 403");
        assertThat(browser.count(By.tagName("img"))).isZero();
        browser.press("Groups");
        browser.awaitText("sip:a&amp@ims.test");
    }
}
