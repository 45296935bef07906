package org.imstier.pdf.adapter.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterMessage;
import org.junit.jupiter.api.Test;

class PolicyRehearsalTest {
    @Test
    void eachRoundInstallsAndRemovesTheRulesOfBothCalls() {
        PolicyRehearsal rehearsal = new PolicyRehearsal(Clock.systemUTC());

        for (int round = 0; round < 2; round++) {
            assertThat(rehearsal.run())
                    .map(octets -> DiameterMessage.decode(octets).command())
                    .containsExactly(
                            Command.GX_CREDIT_CONTROL,
                            Command.RX_AA,
                            Command.GX_RE_AUTH,
                            Command.GX_RE_AUTH,
                            Command.GQ_AA,
                            Command.GX_RE_AUTH,
                            Command.GX_RE_AUTH);
        }
    }
}
