package org.imstier.pdf.domain.procedure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.imstier.pdf.domain.AccessNetwork;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProvisionalMediaTest {
    private static final MediaComponent AUDIO = Scenario.media(1, MediaType.AUDIO, 38_000);
    private static final MediaComponent VIDEO = Scenario.media(2, MediaType.VIDEO, 500_000);
    private static final List<String> AUDIO_ALONE = List.of("(1,1) 38000 ENABLED", "(1,2) 2600 ENABLED");

    private final Scenario scenario = new Scenario("").attach(AccessNetwork.GPRS, false);

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theFinalRequestEndsTheMediaOfAForkThatLost(boolean mediaCameFirst) {
        if (mediaCameFirst) {
            scenario.rx("af", AUDIO);
        }
        scenario.rx("af", AfRequest.Effect.FORKS, AUDIO, VIDEO);
        scenario.rx("af", AUDIO);

        assertThat(scenario.flows("af")).isEqualTo(AUDIO_ALONE);
    }

    @Test
    void aWinnerWithoutRtcpDoesNotKeepThatOfAnotherFork() {
        scenario.rx("af", AfRequest.Effect.FORKS, AUDIO);
        scenario.rx("af", Scenario.filtered(1, "permit in 17 from 10.0.0.1 to 192.0.2.2 6000"));

        assertThat(scenario.flows("af")).containsExactly("(1,1) 38000 ENABLED");
    }

    @Test
    void aWinnerThatIsOnlyNamedKeepsItsFiltersAndLaterRequestsUpdateAgain() {
        scenario.rx("af", AfRequest.Effect.FORKS, AUDIO, VIDEO);
        scenario.rx("af", Scenario.status(1, FlowStatus.ENABLED));
        assertThat(scenario.flows("af")).isEqualTo(AUDIO_ALONE);

        scenario.rx("af", VIDEO);
        assertThat(scenario.flows("af")).hasSize(4);
    }

    @Test
    void aFinalRequestBuildsOnThePreliminaryOne() {
        scenario.rx("af", AfRequest.Effect.NONE, AUDIO);
        assertThat(scenario.flows("af")).isEmpty();

        scenario.rx("af", Scenario.status(1, FlowStatus.ENABLED));
        assertThat(scenario.flows("af")).isEqualTo(AUDIO_ALONE);
    }

    @Test
    void anOfferWithinACallCountsOnlyWhereTheNextFinalRequestNamesIt() {
        scenario.rx("af", AUDIO);
        scenario.rx("af", AfRequest.Effect.NONE, VIDEO);
        scenario.rx("af", AUDIO);
        assertThat(scenario.flows("af")).isEqualTo(AUDIO_ALONE);

        scenario.rx("af", AfRequest.Effect.NONE, VIDEO);
        scenario.rx("af", Scenario.status(2, FlowStatus.ENABLED));
        assertThat(scenario.flows("af")).contains("(2,1) 500000 ENABLED");
    }
}
