package org.imstier.system.open5gs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.system.support.DiameterCodes.ABORT_CAUSE;
import static org.imstier.system.support.DiameterCodes.ASR;
import static org.imstier.system.support.DiameterCodes.CC_REQUEST_TYPE;
import static org.imstier.system.support.DiameterCodes.RAR;
import static org.imstier.system.support.DiameterCodes.RULE_FAILURE_CODE;
import static org.imstier.system.support.DiameterCodes.SPECIFIC_ACTION;
import static org.imstier.system.support.Pcc.attached;
import static org.imstier.system.support.Pcc.audio;
import static org.imstier.system.support.Pcc.call;
import static org.imstier.system.support.Pcc.detach;
import static org.imstier.system.support.Pcc.hangUp;
import static org.imstier.system.support.Pcc.update;
import static org.imstier.system.support.RawAvp.avp;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.common.net.IpAddress;
import org.imstier.sip.message.SipRequest;
import org.imstier.system.support.Api;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Pcc;
import org.imstier.system.support.RawAvp;
import org.imstier.system.support.RawDiameter;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A gateway reports that a call has moved to circuits: Rule-Failure-Code 13. */
@ExtendWith(Lab.class)
class HandoverIT {
    private static final int INACTIVE = 1;
    private static final RawAvp PS_TO_CS_HANDOVER = avp(RULE_FAILURE_CODE, 13);

    @AutoClose
    private final RawDiameter gateway = new RawDiameter("pgw");

    @AutoClose
    private final RawDiameter af = new RawDiameter("af");

    private final IpAddress ue = Pcc.newAddress();

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void theAsrHasAbortCause3WhetherAnUpdateOrATerminationReportsIt(int requestType) {
        String gx = attached(gateway, ue);
        String rx = af.newSession();
        af.tell(call(af, rx, ue, audio(ue), avp(SPECIFIC_ACTION, 9)));
        String rule = Pcc.names(gateway.accept(RAR)).get(0);

        gateway.tell(
                update(gateway, gx, avp(CC_REQUEST_TYPE, requestType), Pcc.report(rule, INACTIVE, PS_TO_CS_HANDOVER)));

        assertThat(af.accept(ASR).one(ABORT_CAUSE).number()).isEqualTo(3);
        af.tell(hangUp(af, rx));
        gateway.ask(detach(gateway, gx));
    }

    @Test
    void whereVideoStaysTheRarHasThatCause() {
        String gx = attached(gateway, ue);
        String rx = af.newSession();
        af.tell(call(af, rx, ue, audio(ue), Pcc.media(2, Pcc.VIDEO, ue, 384_000), avp(SPECIFIC_ACTION, 4)));
        String speech = Pcc.names(gateway.accept(RAR)).get(0);

        gateway.tell(update(gateway, gx, Pcc.report(speech, INACTIVE, PS_TO_CS_HANDOVER)));

        assertThat(af.accept(RAR).one(ABORT_CAUSE).number()).isEqualTo(3);
        af.tell(hangUp(af, rx));
        gateway.tell(detach(gateway, gx));
    }

    @Test
    void ourPCscfLeavesTheCoreTimeToMoveTheCallBeforeItEndsTheLeg() throws IOException {
        AttachedUe moving = new AttachedUe(Pcc.newImsi(), IpAddress.of("127.49.0.1"), null);
        AttachedUe other = new AttachedUe(Pcc.newImsi(), IpAddress.of("127.49.0.2"), null);
        String gx = attached(gateway, moving.ipv4());
        try (PCscfUnderTest pCscf = new PCscfUnderTest(PCscfUnderTest.Kind.TIER)) {
            List<VolteCall.Party> parties = Stream.of(moving, other)
                    .map(party -> pCscf.register(party, party.ipv4()))
                    .toList();
            gateway.acceptAll();
            new VolteCall(parties.get(0), parties.get(1), 4000, () -> {});
            String speech = new Api()
                    .get("/ues/" + moving.ipv4())
                    .at("/contexts/0/flows/0/name")
                    .asString();

            gateway.tell(update(gateway, gx, Pcc.report(speech, INACTIVE, PS_TO_CS_HANDOVER)));

            assertThat(parties.get(1).phone().inbox().poll(message -> true, Duration.ofSeconds(5)))
                    .isEmpty();
            for (VolteCall.Party party : parties) {
                SipRequest bye = party.phone().expectRequest("BYE");
                assertThat(bye.headers().lines("Reason"))
                        .singleElement()
                        .asString()
                        .contains("handed over");
                party.phone().respond(bye, 200, null);
            }
        }
        gateway.tell(detach(gateway, gx));
    }
}
