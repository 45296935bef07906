package org.imstier.system.sip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.system.support.DiameterCodes.RAR;
import static org.imstier.system.support.Pcc.attached;
import static org.imstier.system.support.Pcc.detach;
import static org.imstier.system.support.Pcc.rules;

import java.io.IOException;
import java.util.List;
import org.imstier.lab.sim.Audio;
import org.imstier.lab.sim.Phone;
import org.imstier.lab.sim.PhoneCall;
import org.imstier.sip.message.SipRequest;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.RawDiameter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An emergency call through the whole stack, to a Gx gateway. */
@ExtendWith(Lab.class)
class EmergencyIT {
    @RegisterExtension
    final Network network = new Network();

    @Test
    void itsBearerGetsTheEmergencyArpAlsoFromASecondAddressAndItOutlastsADeregistration() throws IOException {
        Phone ordinary = network.phone("in-need");
        Phone sos = network.phone("in-need");
        Phone psap = network.phone("sos");
        psap.register(60);
        ordinary.register(60);
        try (RawDiameter pgw = new RawDiameter("pgw")) {
            String gx = attached(pgw, sos.address());
            SipRequest register = sos.newRegister(60)
                    .mapHeaders(headers -> headers.mapLines("Contact", contact -> contact.replace(">", ";sos>")));
            sos.expectResponse(sos.send(register, null), 200);

            SipRequest sent = sos.invite(
                    "urn:service:sos.police", Audio.amr(sos.address(), 5000).toSdp());
            assertThat(rules(pgw.accept(RAR))).isNotEmpty().allMatch(rule -> rule.contains("ARP 1 "));
            PhoneCall call = PhoneCall.answer(
                    sos,
                    sent,
                    psap,
                    psap.expectRequest("INVITE"),
                    Audio.amr(psap.address(), 6000).toSdp(),
                    null);
            pgw.accept(RAR);

            sos.expectResponse(
                    sos.send(
                            sos.newRegister(0)
                                    .mapHeaders(headers -> headers.replacing(
                                            "Contact", register.headers().lines("Contact"))),
                            null),
                    200);
            SipRequest message = ordinary.send(ordinary.newRequest("MESSAGE", psap.identity()), null);
            psap.respond(psap.expectRequest("MESSAGE"), 200, null);
            ordinary.expectResponse(message, 200);
            call.hangUp();
            pgw.accept(RAR);
            pgw.tell(detach(pgw, gx));
        }
        List.of(ordinary, psap).forEach(phone -> phone.register(0));
    }

    @Test
    void withoutARegistrationItIsRefusedByDefault() {
        Phone stranger = network.phone("stranger");

        assertThat(stranger.expectResponse(stranger.invite("urn:service:sos", null), 403)
                        .headers()
                        .first("Warning"))
                .get()
                .asString()
                .contains("not registered");
    }
}
