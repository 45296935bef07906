package org.imstier.pdf.subscriber;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.imstier.diameter.common.AccessType;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NegotiationTest {
    private static final MediaComponent AUDIO = Script.media(1, MediaType.AUDIO, 38_000);
    private static final MediaComponent VIDEO = Script.media(2, MediaType.VIDEO, 500_000);
    private static final List<String> AUDIO_ALONE = List.of("(1,1) 38000 ENABLED", "(1,2) 2600 ENABLED");

    private final Script script = new Script("").attach(AccessType.GPRS, false);

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theFinalRequestEndsTheMediaOfAForkThatLost(boolean mediaCameFirst) {
        if (mediaCameFirst) {
            script.rx("af", AUDIO);
        }
        script.rx("af", AfRequest.Effect.FORKS, AUDIO, VIDEO);
        script.rx("af", AUDIO);

        assertThat(script.flows("af")).isEqualTo(AUDIO_ALONE);
    }

    @Test
    void aWinnerWithoutRtcpDoesNotKeepThatOfAnotherFork() {
        script.rx("af", AfRequest.Effect.FORKS, AUDIO);
        script.rx("af", Script.filtered(1, "permit in 17 from 10.0.0.1 to 192.0.2.2 6000"));

        assertThat(script.flows("af")).containsExactly("(1,1) 38000 ENABLED");
    }

    @Test
    void aWinnerThatIsOnlyNamedKeepsItsFiltersAndLaterRequestsUpdateAgain() {
        script.rx("af", AfRequest.Effect.FORKS, AUDIO, VIDEO);
        script.rx("af", Script.status(1, FlowStatus.ENABLED));
        assertThat(script.flows("af")).isEqualTo(AUDIO_ALONE);

        script.rx("af", VIDEO);
        assertThat(script.flows("af")).hasSize(4);
    }

    @Test
    void aFinalRequestBuildsOnThePreliminaryOne() {
        script.rx("af", AfRequest.Effect.NONE, AUDIO);
        assertThat(script.flows("af")).isEmpty();

        script.rx("af", Script.status(1, FlowStatus.ENABLED));
        assertThat(script.flows("af")).isEqualTo(AUDIO_ALONE);
    }

    @Test
    void anOfferWithinACallCountsOnlyWhereTheNextFinalRequestNamesIt() {
        script.rx("af", AUDIO);
        script.rx("af", AfRequest.Effect.NONE, VIDEO);
        script.rx("af", AUDIO);
        assertThat(script.flows("af")).isEqualTo(AUDIO_ALONE);

        script.rx("af", AfRequest.Effect.NONE, VIDEO);
        script.rx("af", Script.status(2, FlowStatus.ENABLED));
        assertThat(script.flows("af")).contains("(2,1) 500000 ENABLED");
    }
}
