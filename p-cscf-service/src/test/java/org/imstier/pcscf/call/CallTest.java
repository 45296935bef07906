package org.imstier.pcscf.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.net.IpAddress;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.RequestedBandwidth;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.sdp.DefaultRates;
import org.imstier.policy.sdp.Exchange;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.CallId;
import org.imstier.sip.message.Transport;
import org.imstier.sip.transport.TransportAddress;
import org.imstier.store.table.RecordFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CallTest {
    private static final Call INVITED = new Call(
            new SessionId("af;1;2"),
            IpAddress.of("10.0.0.1"),
            new PublicIdentity("sip:alice@ims.test"),
            Call.State.EARLY,
            new Exchange(Party.UE, sdp(38), null),
            List.of(),
            Authorization.NONE,
            Instant.parse("2030-01-01T00:00:00Z"),
            null,
            null,
            null,
            List.of());

    @ParameterizedTest
    @CsvSource({"NONE, DISABLED", "DOWNLINK, ENABLED_DOWNLINK", "BOTH, ENABLED"})
    void gatesOpenWithTheAnswerAsFarAsPolicyAllowsAndFullyWithThe200(EarlyMedia policy, FlowStatus early) {
        Call answered = answer(INVITED, "b", 38);

        assertThat(audio(INVITED, policy).status()).isEqualTo(FlowStatus.DISABLED);
        assertThat(audio(answered, policy).status()).isEqualTo(early);
        assertThat(audio(answered.confirmed("b"), policy).status()).isEqualTo(FlowStatus.ENABLED);
    }

    @Test
    void theForkThatAnswersFirstDecidesAndLaterOnesAreIgnored() {
        Call confirmed = answer(answer(INVITED, "b", 50), "c", 60).confirmed("b");

        Call late = answer(confirmed, "c", 70).confirmed("c");

        assertThat(audio(late, EarlyMedia.NONE).bandwidth().uplink()).isEqualTo(50_000);
        assertThat(late.isConfirmedAs("c")).isFalse();
    }

    @Test
    void aWinnerWithoutAnAnswerDoesNotInheritAnotherForksGates() {
        assertThat(audio(answer(INVITED, "b", 50).confirmed("c"), EarlyMedia.BOTH)
                        .status())
                .isEqualTo(FlowStatus.DISABLED);
    }

    @Test
    void anOfferInAResponseChangesNothingUntilItIsAnswered() {
        Call offered = answer(INVITED, "b", 38)
                .confirmed("b")
                .inDialog("b", dialog -> dialog.offeredInResponse(Party.REMOTE, sdp(64)));

        assertThat(offered.awaitsAnswerFrom("b", Party.UE)).isTrue();
        assertThat(audio(offered, EarlyMedia.NONE).bandwidth().uplink()).isEqualTo(38_000);
        assertThat(audio(offered.inDialog("b", dialog -> dialog.answeredInRequest(sdp(24))), EarlyMedia.NONE)
                        .bandwidth())
                .isEqualTo(new RequestedBandwidth(64_000L, 24_000L));
    }

    @Test
    void anOfferGrowsTheMediaOnlyByWhatItAsksMoreFor() {
        Call call = authorized(answer(INVITED, "b", 64).confirmed("b"), EarlyMedia.NONE);
        ServiceInformation present = call.authorization().service();

        ServiceInformation grown = call.grownBy(
                new Exchange(Party.UE, sdp(40) + "m=video 6000 RTP/AVP 98\r\n", null), policy(EarlyMedia.NONE));

        assertThat(call.grownBy(new Exchange(Party.REMOTE, sdp(64) + "a=sendonly\r\n", null), policy(EarlyMedia.NONE)))
                .isEqualTo(present);
        assertThat(grown.components())
                .extracting(MediaComponent::status, MediaComponent::bandwidth)
                .containsExactly(
                        tuple(FlowStatus.ENABLED, new RequestedBandwidth(64_000L, 40_000L)),
                        tuple(FlowStatus.DISABLED, new RequestedBandwidth(512_000L, 512_000L)));
    }

    @Test
    void noRefreshPutsOffAnEndingThatIsDecided() {
        Call doomed = INVITED.endingAt(Instant.EPOCH, new PlannedRelease(PlannedRelease.Cause.BEARER_LOST, "lost"));

        assertThat(doomed.endingAt(Instant.MAX, new PlannedRelease(PlannedRelease.Cause.TOO_LONG, "later")))
                .isEqualTo(doomed);
    }

    /** What the first release stored. It must stay readable. */
    @Test
    void opensFormat1() throws IOException {
        Call early = answer(INVITED, "b", 50).inDialog("b", dialog -> dialog.offeredInResponse(Party.REMOTE, sdp(64)));

        assertThat(stored("call.json")).isEqualTo(authorized(early, EarlyMedia.DOWNLINK));
    }

    @Test
    void opensFormat1WithSignalling() throws IOException {
        DialogState signalling = new DialogState(
                UeFlow.of(new TransportAddress(Transport.TLS, INVITED.address(), 4000)),
                new CallId("c"),
                Party.UE,
                new DialogState.Leg("<sip:a@x>;tag=a", "sip:a@10.0.0.1", List.of(), 7),
                new DialogState.Leg("<sip:b@x>;tag=b", "sip:b@10.0.0.2", List.of("<sip:core;lr>"), 0));

        assertThat(stored("call-with-signalling.json"))
                .isEqualTo(new Call(
                        INVITED.session(),
                        INVITED.address(),
                        INVITED.identity(),
                        Call.State.EARLY,
                        null,
                        List.of(),
                        new Authorization(
                                ServiceInformation.NONE,
                                null,
                                null,
                                Authorization.Standing.FORKED,
                                new DiameterIdentity("pdf-1.ims.test")),
                        INVITED.deadline(),
                        signalling,
                        new PlannedRelease(PlannedRelease.Cause.BEARER_LOST, "lost"),
                        null,
                        List.of()));
    }

    private static Call stored(String name) throws IOException {
        return new RecordFormat<>(Call.class).decode(Files.readString(Path.of("src/test/resources/format-1", name)));
    }

    private static Call authorized(Call call, EarlyMedia early) {
        return call.with(new Authorization(
                call.services(policy(early)).get(0),
                Octets.of(1, 2),
                Instant.EPOCH,
                Authorization.Standing.FINAL,
                null));
    }

    private static Call answer(Call call, String tag, int kbps) {
        return call.inDialog(tag, dialog -> dialog.completed(new Exchange(Party.UE, sdp(38), sdp(kbps))));
    }

    private static MediaComponent audio(Call call, EarlyMedia early) {
        return call.services(policy(early)).get(0).components().get(0);
    }

    private static CallPolicy policy(EarlyMedia early) {
        return new CallPolicy(
                early,
                new DefaultRates(Map.of()),
                Duration.ofHours(1),
                null,
                CallPolicy.WithoutPolicy.REFUSE,
                List.of());
    }

    private static String sdp(int kbps) {
        return "v=0\r\nc=IN IP4 10.0.0.1\r\nm=audio 5000 RTP/AVP 0\r\nb=AS:" + kbps + "\r\n";
    }
}
