package org.imstier.system.open5gs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.imstier.system.support.DiameterCodes.FRAMED_IP_ADDRESS;
import static org.imstier.system.support.DiameterCodes.RAR;
import static org.imstier.system.support.Pcc.attach;
import static org.imstier.system.support.Pcc.attached;
import static org.imstier.system.support.Pcc.audio;
import static org.imstier.system.support.Pcc.call;
import static org.imstier.system.support.Pcc.detach;
import static org.imstier.system.support.Pcc.hangUp;
import static org.imstier.system.support.RawAvp.avp;

import java.io.IOException;
import java.time.Duration;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Pcc;
import org.imstier.system.support.RawDiameter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** No peer has to repeat a request because its PDF is gone, nor an ending whatever is away. */
@ExtendWith(Lab.class)
@Order(Order.DEFAULT + 1) // It restarts the master, whose peers other classes keep.
class PdfFailoverIT {
    @AutoClose
    private final RawDiameter gateway = new RawDiameter("pgw");

    @AutoClose
    private final RawDiameter af = new RawDiameter("af");

    private final IpAddress ue = Pcc.newAddress();

    @AfterEach
    void restore() {
        Lab.restore();
    }

    @Test
    void aStoredStrOutlivesTheMasterThatAnsweredIt() throws IOException {
        String gx = attached(gateway, ue);
        String rx = af.newSession();
        af.tell(call(af, rx, ue, audio(ue)));
        gateway.accept(RAR);
        Stream.of("pdf-1", "pdf-2").forEach(Lab::kill);

        af.tell(hangUp(af, rx));
        Lab.kill("master");
        Lab.restore();

        try (RawDiameter back = new RawDiameter(gateway.host(), RawDiameter.MASTER_PORT)) {
            assertThat(Pcc.rules(back.accept(RAR))).containsExactly("1-1 removed");
            back.tell(detach(back, gx));
        }
        assertThat(Lab.records("terminations")).isEmpty();
    }

    @Test
    void aRequestThatEndsNothingWaitsForTheNextPdf() {
        String gx = attached(gateway, ue);
        String rx = af.newSession();
        String killed = Lab.pdfOf(ue);
        int logged = Lab.log("master").length();
        Lab.kill(killed);
        await().until(() ->
                Lab.log("master").substring(logged).contains("The link to " + killed + ".ims.test is closed"));

        assertThat(af.tell(call(af, rx, ue, audio(ue))).originHost()).doesNotStartWith(killed);

        gateway.accept(RAR);
        af.tell(hangUp(af, rx));
        gateway.tell(detach(gateway, gx));
    }

    @Test
    void aStoredEndingDoesNotEndTheNextSessionOfThatId() {
        String gx = attached(gateway, ue);
        Lab.kill(Lab.pdfOf(ue));
        gateway.tell(detach(gateway, gx));

        await().pollInterval(Duration.ofMillis(5))
                .until(() -> gateway.ask(attach(gateway, gx, avp(FRAMED_IP_ADDRESS, ue)))
                                .result()
                        == 2001);

        await().during(Duration.ofSeconds(2))
                .until(() -> Lab.rest().ue(ue).body().path("connections").size() == 1);
        gateway.tell(detach(gateway, gx));
    }

    @Test
    void anEndingThatCouldNotBeStoredIsRefusedAndStillTakesEffect() {
        String gx = attached(gateway, ue);
        Lab.kill("redis");

        assertThat(gateway.ask(detach(gateway, gx)).result()).isEqualTo(3004);
        Lab.restore();

        await().until(() -> Lab.rest().ue(ue).status() == 404);
    }
}
