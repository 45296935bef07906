package org.imstier.pcscf.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.net.IpAddress;
import org.imstier.pcscf.media.Exchange;
import org.imstier.pcscf.media.Party;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.RequestedBandwidth;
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
            Call.Authorization.NONE,
            Instant.parse("2030-01-01T00:00:00Z"));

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

    /** What the first release stored. It must stay readable. */
    @Test
    void opensFormat1() throws IOException {
        Call early = answer(INVITED, "b", 50).inDialog("b", dialog -> dialog.offeredInResponse(Party.REMOTE, sdp(64)));
        Call call = early.with(
                new Call.Authorization(early.serviceInformation(EarlyMedia.DOWNLINK), Octets.of(1, 2), Instant.EPOCH));
        String stored = Files.readString(Path.of("src/test/resources/format-1/call.json"));

        assertThat(new RecordFormat<>(Call.class).decode(stored)).isEqualTo(call);
    }

    private static Call answer(Call call, String tag, int kbps) {
        return call.inDialog(tag, dialog -> dialog.completed(new Exchange(Party.UE, sdp(38), sdp(kbps))));
    }

    private static MediaComponent audio(Call call, EarlyMedia policy) {
        return call.serviceInformation(policy).components().get(0);
    }

    private static String sdp(int kbps) {
        return "v=0\r\nc=IN IP4 10.0.0.1\r\nm=audio 5000 RTP/AVP 0\r\nb=AS:" + kbps + "\r\n";
    }
}
