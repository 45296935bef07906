package org.imstier.lab.demo;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.imstier.ipsec.esp.Algorithms;
import org.imstier.lab.sim.MobileStation;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.lab.sim.Sgsn;
import org.imstier.lab.sim.Ue;
import org.imstier.lab.sim.UeSecurity;
import org.imstier.lab.support.RestClient;
import org.imstier.lab.wire.WireEvent;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRequest;

/** A handset that insists on IPsec. */
public final class IpsecStory {
    private static final int PORT = 49_200;
    private static final int ATTEMPTS = 50;
    private static final Duration PAUSE = Duration.ofMillis(100);

    private final Sgsn sgsn;
    private final Consumer<WireEvent> events;
    private final Consumer<String> section;
    private final Checks checks;

    public IpsecStory(
            Sgsn sgsn, RestClient rest, Consumer<WireEvent> events, Consumer<String> section, Consumer<String> note) {
        this.sgsn = sgsn;
        this.events = events;
        this.section = section;
        this.checks = new Checks(rest, note);
    }

    @SuppressWarnings("try")
    public void run() {
        section.accept("17. A handset registers with IMS AKA, and makes an emergency call over IPsec.");
        try (Ue handset = Ue.attach(sgsn, "aka-heidi", 131, events);
                Ue sos = Ue.attach(sgsn, "sos", 132, events)) {
            try (UeSecurity unused = handset.phone().protect(Algorithms.SHA1_AES)) {
                call(handset, sos);
            } catch (IOException e) {
                checks.note().accept("left out: " + e.getMessage());
            }
            Stream.of(handset, sos).forEach(ue -> ue.station().deactivate(MobileStation.PRIMARY));
            checks.expect(
                    "GET /ues/" + handset.address() + ", whose registration has gone with its address",
                    404,
                    statusOnceSettled(handset));
        }
    }

    /** The P-CSCF hears of the loss only after the gateway has answered its SGSN. */
    private int statusOnceSettled(Ue ue) {
        for (int attempt = 0;
                attempt < ATTEMPTS && checks.rest().ue(ue.address()).status() == 200;
                attempt++) {
            Uninterruptibles.sleepUninterruptibly(PAUSE);
        }
        return checks.rest().ue(ue.address()).status();
    }

    private void call(Ue handset, Ue sos) {
        handset.phone().authenticate(Story.REGISTRATION_SECONDS);
        sos.phone().register(Story.REGISTRATION_SECONDS);
        SipRequest sent =
                handset.phone().invite("urn:service:sos", handset.audio(PORT).toSdp());
        SipRequest invite = sos.phone().expectRequest(Method.INVITE);
        checks.expect(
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
