package org.imstier.pdf.domain.procedure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.imstier.pdf.domain.procedure.Scenario.PLAIN;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.imstier.common.id.FlowId;
import org.imstier.pdf.domain.AccessNetwork;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.pdf.domain.session.BearerContext;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.binding.FlowGroup;
import org.imstier.policy.binding.Flows;
import org.imstier.policy.binding.RejectionCode;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaType;
import org.junit.jupiter.api.Test;

class AdmissionControlTest {
    private static final MediaComponent AUDIO = Scenario.media(1, MediaType.AUDIO, 38_000);
    private static final MediaComponent VIDEO = Scenario.media(2, MediaType.VIDEO, 400_000);
    private static final AfRequest.Options SOS = new AfRequest.Options(null, true, List.of(), null);

    private final Scenario scenario = new Scenario("").attach(AccessNetwork.GPRS, false);

    @Test
    void limitsStopWhatWouldAddToThemButNeverAnEmergency() {
        scenario.rx("first", AUDIO, VIDEO);
        scenario.usePolicy("limits: {sessions: 2, guaranteed-rate: 100 kbps}");

        assertThatThrownBy(() -> scenario.rx("second", AUDIO))
                .hasMessage("the UE may have 100000/100000 bit/s guaranteed, and this would make 483800/483800 bit/s");
        scenario.rx("first", Scenario.media(2, MediaType.VIDEO, 300_000));
        scenario.rx("first", MediaComponent.removed(2));
        scenario.rx("second", AUDIO);
        assertThatThrownBy(() -> scenario.ask("third", AfKind.GQ, PLAIN))
                .hasMessage("the UE may have 2 sessions, and this would make 3");
        scenario.ask("sos", AfKind.RX, SOS, VIDEO);
    }

    @Test
    void anRxSessionCountsOnceItHasMedia() {
        scenario.usePolicy("limits: {sessions: 1}");
        scenario.rx("events");
        scenario.rx("call", AUDIO);

        assertThatThrownBy(() -> scenario.rx("events", AUDIO))
                .hasMessage("the UE may have 1 sessions, and this would make 2");
    }

    @Test
    void aLaterRequestMakesACallAnEmergencyForGood() {
        scenario.rx("af", AUDIO);
        scenario.ask("af", AfKind.RX, SOS);
        scenario.rx("af", VIDEO);

        assertThat(scenario.session("af").flows().values())
                .map(flow -> flow.qos().arp().level())
                .containsExactly(1, 1, 1, 1);
    }

    @Test
    void aNewPolicyReachesACallOnlyWithItsNextRequest() {
        scenario.rx("af", AUDIO);
        scenario.usePolicy("media: {audio: {ceiling: 20 kbps}}");

        scenario.pass(Duration.ofSeconds(1));
        assertThat(scenario.session("af")
                        .flows()
                        .get(new FlowId(1, 1))
                        .qos()
                        .rate()
                        .uplink())
                .isEqualTo(38_000);
        scenario.rx("af");
        assertThat(scenario.session("af")
                        .flows()
                        .get(new FlowId(1, 1))
                        .qos()
                        .rate()
                        .uplink())
                .isEqualTo(20_000);
    }

    @Test
    void eachRevocationTimerIsForItsOwnCause() {
        scenario.usePolicy("revocation: {after-session-end: 2s, after-media-removal: 7s}");
        scenario.ask("ends", AfKind.GQ, PLAIN, AUDIO);
        scenario.ask("shrinks", AfKind.GQ, PLAIN, AUDIO);
        scenario.present(6, "ends");
        scenario.present(7, "shrinks");

        scenario.end("ends");
        scenario.ask("shrinks", AfKind.GQ, PLAIN, MediaComponent.removed(1));

        assertThat(scenario.contexts())
                .map(BearerContext::revokeAt)
                .containsExactly(Instant.ofEpochSecond(2), Instant.ofEpochSecond(7));
    }

    @Test
    void groupedFlowsShareAContextWithNoOthers() {
        AfRequest.Options videoAlone =
                new AfRequest.Options(null, false, List.of(), List.of(new FlowGroup(List.of(new Flows(2, List.of())))));
        scenario.ask("af", AfKind.GQ, videoAlone, AUDIO, VIDEO);

        assertThatThrownBy(() -> scenario.present(6, "af"))
                .isInstanceOfSatisfying(
                        BindingRejectedException.class,
                        refusal -> assertThat(refusal.code()).isEqualTo(RejectionCode.INVALID_BUNDLING));
        scenario.present(6, "af", new FlowId(2, 1), new FlowId(2, 2));

        scenario.ask("af", AfKind.GQ, new AfRequest.Options(null, false, List.of(), List.of()));
        scenario.present(6, "af");
        assertThatThrownBy(() -> scenario.ask("af", AfKind.GQ, videoAlone)).hasMessageContaining("would part flows");
    }
}
