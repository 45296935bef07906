package org.imstier.system.gtp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import org.imstier.lab.demo.Stage;
import org.imstier.lab.demo.Story;
import org.imstier.lab.wire.Ladder;
import org.imstier.system.support.Capture;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

@ExtendWith(Lab.class)
class StoryIT {
    private static final String TO_GATEWAY = "diameter.Origin-Host contains \"pdf-\" && tcp.srcport == 3868";

    @RegisterExtension
    final Network network = new Network();

    /** No other implementation has secondary contexts with tokens, so tshark's reading is the independent check. */
    @Test
    void tsharkReadsTheWholeStoryAsWeMeantIt() throws Exception {
        try (Capture capture = new Capture("story")) {
            Ladder unseen = new Ladder(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8));
            new Story(new Stage(network.sgsn(), Lab.rest(), unseen)).run();
            capture.finish();

            assertThat(capture.rows(
                            "_ws.malformed || (!tcp.analysis.flags && _ws.expert.severity >= error)",
                            "_ws.expert.message"))
                    .isEmpty();

            List<String> given = capture.rows("sip.P-Media-Authorization", "sip.P-Media-Authorization").stream()
                    .map(token -> token.toLowerCase(Locale.ROOT))
                    .distinct()
                    .toList();
            assertThat(given).hasSize(4);
            assertThat(capture.rows(
                            "diameter.cmd.code == 265 && diameter.Authorization-Token", "diameter.Authorization-Token"))
                    .hasSameElementsAs(given);
            assertThat(capture.rows(
                            "gtp.message == 18 && ip.dst == 127.0.0.2", "gsm_a.gm.sm.tft.authorization_token_value"))
                    .singleElement()
                    .isIn(given);

            assertThat(capture.rows("gtp.cause == 209", "gsm_a.gm.sm.pco_pid")).containsExactly("0x0004", "0x0004");
            assertThat(capture.rows(
                            "gtp.qos_traf_class == 1 && ip.src == 127.0.0.2",
                            "gtp.message",
                            "gtp.qos_max_dl",
                            "gtp.qos_guar_ul"))
                    .containsExactlyInAnyOrder(
                            "0x11 41 41", "0x11 41 41", "0x13 88 88", "0x12 41 41", "0x12 88 88", "0x12 41 41");

            // Twice two calls on one context: when the second is added, and when the first is held.
            assertThat(capture.rows(
                            TO_GATEWAY + " && diameter.Max-Requested-Bandwidth-UL == 81200",
                            "diameter.cmd.code",
                            "diameter.Flow-Status",
                            "diameter.Guaranteed-Bitrate-DL"))
                    .containsExactly(
                            "272 2,2,2,2 38000,2600,38000,2600,81200", "258 0,2,2,2 38000,2600,38000,2600,81200");
        }
    }
}
