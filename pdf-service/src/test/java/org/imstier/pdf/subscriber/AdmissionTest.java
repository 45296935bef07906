package org.imstier.pdf.subscriber;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.imstier.pdf.subscriber.Script.PLAIN;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.imstier.common.id.FlowId;
import org.imstier.diameter.af.AfInterface;
import org.imstier.diameter.af.SessionOptions;
import org.imstier.diameter.common.AccessType;
import org.imstier.policy.binding.BindingRejectedException;
import org.imstier.policy.binding.FlowGroup;
import org.imstier.policy.binding.Flows;
import org.imstier.policy.binding.RejectionCode;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaType;
import org.junit.jupiter.api.Test;

class AdmissionTest {
    private static final MediaComponent AUDIO = Script.media(1, MediaType.AUDIO, 38_000);
    private static final MediaComponent VIDEO = Script.media(2, MediaType.VIDEO, 400_000);
    private static final SessionOptions SOS = new SessionOptions(null, true, List.of(), null);

    private final Script script = new Script("").attach(AccessType.GPRS, false);

    @Test
    void limitsStopWhatWouldAddToThemButNeverAnEmergency() {
        script.rx("first", AUDIO, VIDEO);
        script.usePolicy("limits: {sessions: 2, guaranteed-rate: 100 kbps}");

        assertThatThrownBy(() -> script.rx("second", AUDIO))
                .hasMessage("the UE may have 100000/100000 bit/s guaranteed, and this would make 483800/483800 bit/s");
        script.rx("first", Script.media(2, MediaType.VIDEO, 300_000));
        script.rx("first", MediaComponent.removed(2));
        script.rx("second", AUDIO);
        assertThatThrownBy(() -> script.ask("third", AfInterface.GQ, PLAIN))
                .hasMessage("the UE may have 2 sessions, and this would make 3");
        script.ask("sos", AfInterface.RX, SOS, VIDEO);
    }

    @Test
    void anRxSessionCountsOnceItHasMedia() {
        script.usePolicy("limits: {sessions: 1}");
        script.rx("events");
        script.rx("call", AUDIO);

        assertThatThrownBy(() -> script.rx("events", AUDIO))
                .hasMessage("the UE may have 1 sessions, and this would make 2");
    }

    @Test
    void aLaterRequestMakesACallAnEmergencyForGood() {
        script.rx("af", AUDIO);
        script.ask("af", AfInterface.RX, SOS);
        script.rx("af", VIDEO);

        assertThat(script.session("af").flows().values())
                .map(flow -> flow.qos().arp().level())
                .containsExactly(1, 1, 1, 1);
    }

    @Test
    void aNewPolicyReachesACallOnlyWithItsNextRequest() {
        script.rx("af", AUDIO);
        script.usePolicy("media: {audio: {ceiling: 20 kbps}}");

        script.pass(Duration.ofSeconds(1));
        assertThat(script.session("af")
                        .flows()
                        .get(new FlowId(1, 1))
                        .qos()
                        .rate()
                        .uplink())
                .isEqualTo(38_000);
        script.rx("af");
        assertThat(script.session("af")
                        .flows()
                        .get(new FlowId(1, 1))
                        .qos()
                        .rate()
                        .uplink())
                .isEqualTo(20_000);
    }

    @Test
    void eachRevocationTimerIsForItsOwnCause() {
        script.usePolicy("revocation: {after-session-end: 2s, after-media-removal: 7s}");
        script.ask("ends", AfInterface.GQ, PLAIN, AUDIO);
        script.ask("shrinks", AfInterface.GQ, PLAIN, AUDIO);
        script.present(6, "ends");
        script.present(7, "shrinks");

        script.end("ends");
        script.ask("shrinks", AfInterface.GQ, PLAIN, MediaComponent.removed(1));

        assertThat(script.contexts())
                .map(Context::revokeAt)
                .containsExactly(Instant.ofEpochSecond(2), Instant.ofEpochSecond(7));
    }

    @Test
    void groupedFlowsShareAContextWithNoOthers() {
        SessionOptions videoAlone =
                new SessionOptions(null, false, List.of(), List.of(new FlowGroup(List.of(new Flows(2, List.of())))));
        script.ask("af", AfInterface.GQ, videoAlone, AUDIO, VIDEO);

        assertThatThrownBy(() -> script.present(6, "af"))
                .isInstanceOfSatisfying(
                        BindingRejectedException.class,
                        refusal -> assertThat(refusal.code()).isEqualTo(RejectionCode.INVALID_BUNDLING));
        script.present(6, "af", new FlowId(2, 1), new FlowId(2, 2));

        script.ask("af", AfInterface.GQ, new SessionOptions(null, false, List.of(), List.of()));
        script.present(6, "af");
        assertThatThrownBy(() -> script.ask("af", AfInterface.GQ, videoAlone)).hasMessageContaining("would part flows");
    }
}
