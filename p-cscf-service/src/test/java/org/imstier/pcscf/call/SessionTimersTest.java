package org.imstier.pcscf.call;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.imstier.policy.sdp.DefaultRates;
import org.imstier.sip.message.CSeq;
import org.imstier.sip.message.CallId;
import org.imstier.sip.message.Header;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SessionTimersTest {
    private static final SipRequest INVITE =
            SipRequest.of("sip:b@x", "<sip:a@x>;tag=1", "<sip:b@x>", new CallId("c"), new CSeq(1, "INVITE"));

    private final SessionTimers sessionTimers = new SessionTimers(
            new CallPolicy(
                    EarlyMedia.NONE,
                    new DefaultRates(Map.of()),
                    Duration.ofHours(1),
                    Duration.ofSeconds(100),
                    CallPolicy.WithoutPolicy.REFUSE,
                    List.of()),
            Clock.systemUTC());

    @ParameterizedTest
    @CsvSource({", , 100", "95, , 95", "1800;refresher=uas, , 100;refresher=uas", "1800, 250, 250", ", 250, 250"})
    void ourIntervalIsAskedForWithinTheSendersLimits(String sessionExpires, String minimum, String asked) {
        SipRequest request = INVITE.mapHeaders(headers -> headers.replacing(
                        "Session-Expires", Stream.ofNullable(sessionExpires).toList())
                .replacing("Min-SE", Stream.ofNullable(minimum).toList()));

        assertThat(sessionTimers.askForTimer(request).headers().lines("Session-Expires"))
                .containsExactly(asked);
    }

    @Test
    void onlyACallerThatKnowsTimersIsMadeToRefreshForACalleeThatDoesNot() {
        SipRequest asking = sessionTimers.askForTimer(INVITE);
        SipResponse ok = asking.response(Status.OK);

        SipResponse completed =
                sessionTimers.completeTimer(asking.mapHeaders(headers -> headers.with("k", "100rel, timer")), ok);

        assertThat(completed.headers().only("Session-Expires", "Require").all())
                .map(Header::value)
                .containsExactly("100;refresher=uac", "timer");
        assertThat(sessionTimers.completeTimer(asking, ok)).isEqualTo(ok);
    }
}
