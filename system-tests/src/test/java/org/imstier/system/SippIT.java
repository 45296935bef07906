package org.imstier.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.imstier.system.support.Network.GREEDY;
import static org.imstier.system.support.Network.MEDIA;
import static org.imstier.system.support.Network.contexts;
import static org.imstier.system.support.Network.kbps;
import static org.imstier.system.support.Network.sessionCount;
import static org.imstier.system.support.Network.tft;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.imstier.gtp.tft.TftOperation;
import org.imstier.lab.sim.Ue;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.Sipp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The story with SIPp as every phone. Each scenario logs its tokens, and takes its next step when it is cued. */
@ExtendWith(Lab.class)
class SippIT {
    @RegisterExtension
    final Network network = new Network();

    @TempDir
    Path logs;

    @Test
    void twoCallsShareAContextThatIsRevokedAfterTheLast() throws Exception {
        Ue alice = network.attached();
        Ue bob = network.attached();
        Ue carol = network.attached();
        try (Sipp toBob = Sipp.registered(alice, 5070, logs);
                Sipp toCarol = Sipp.registered(alice, 5080, logs);
                Sipp atBob = Sipp.registered(bob, 5070, logs);
                Sipp atCarol = Sipp.registered(carol, 5070, logs)) {
            atBob.answer();
            toBob.call(bob, 49_170);
            assertThat(kbps(alice.station().activate(MEDIA, GREEDY, tft(TftOperation.CREATE_NEW_TFT, toBob.token()))))
                    .isEqualTo(41);
            assertThat(kbps(bob.station().activate(MEDIA, GREEDY, tft(TftOperation.CREATE_NEW_TFT, atBob.token()))))
                    .isEqualTo(41);

            atCarol.answer();
            toCarol.call(carol, 49_180);
            assertThat(kbps(alice.station()
                            .modify(MEDIA, GREEDY, tft(TftOperation.ADD_PACKET_FILTERS, toCarol.token()))))
                    .isEqualTo(88);
            assertThat(sessionCount(alice.address())).isEqualTo(2);
            assertThat(contexts(alice.address())).containsEntry(6, 81_200L);

            toBob.lowerRate();
            assertThat(kbps(alice.station().expectUpdate().qos())).isEqualTo(64);
            assertThat(kbps(bob.station().expectUpdate().qos())).isEqualTo(23);

            toBob.hangUp();
            assertThat(kbps(alice.station().expectUpdate().qos())).isEqualTo(41);
            assertThat(bob.station().expectDelete().nsapi()).isEqualTo(MEDIA);

            toCarol.lowerRate();
            assertThat(kbps(alice.station().expectUpdate().qos())).isEqualTo(23);
            toCarol.hangUp();
            assertThat(alice.station().expectDelete().nsapi()).isEqualTo(MEDIA);

            for (Sipp phone : List.of(toBob, toCarol, atBob, atCarol)) {
                phone.succeeds();
            }
            assertThat(Stream.of(alice, bob, carol).map(ue -> sessionCount(ue.address())))
                    .containsOnly(0);
        }
    }
}
