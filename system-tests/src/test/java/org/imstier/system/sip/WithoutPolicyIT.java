package org.imstier.system.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.imstier.common.net.IpAddress;
import org.imstier.system.support.ExtraPCscf;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.ScriptedPcrf;
import org.imstier.system.support.SippCall;
import org.imstier.system.support.SippParty;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** A P-CSCF that is set to let calls go on when its PCRF is away. */
@ExtendWith(Lab.class)
@Tag("long")
class WithoutPolicyIT {
    @Test
    void aCallGoesOnWithoutQosAndNeverTroublesThePcrf() throws IOException {
        try (ExtraPCscf pCscf = ScriptedPcrf.startClient("lenient", "without-policy=continue")) {
            pCscf.awaitReadiness();
            SippCall call = new SippCall(ExtraPCscf.ADDRESS);
            SippParty alice = call.party("lenient-alice", IpAddress.of("127.47.3.1"), 5070);
            SippParty bob = call.party("lenient-bob", IpAddress.of("127.47.3.2"), 5070);
            SippCall.establish(alice, bob, alice.audio(5000, 38), bob.audio(6000, 38));
            SippCall.exchange(alice, bob, "INVITE", alice.audio(5000, 64), 200, bob.audio(6000, 64));
            SippCall.hangUp(bob, alice);

            call.run();

            assertThat(Network.trace(alice.address()))
                    .last()
                    .asString()
                    .contains("goes on without QoS", "there is no link to pcrf.epc.test");
        }
    }
}
