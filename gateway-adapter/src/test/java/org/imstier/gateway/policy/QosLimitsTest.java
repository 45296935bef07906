package org.imstier.gateway.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Size;
import org.imstier.common.data.Octets;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.qos.QosProfile.Rate;
import org.imstier.gtp.qos.TrafficClass;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.QosClass;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QosLimitsTest {
    private static final AuthorizedQos SPEECH =
            new AuthorizedQos(QosClass.CONVERSATIONAL_SPEECH, new Bitrate(40_600, 81_200));

    @Test
    void eachDirectionIsLoweredToItsOwnRateRoundedUp() {
        assertThat(rates(QosLimits.lower(QosProfile.of(TrafficClass.CONVERSATIONAL, 256), SPEECH)))
                .containsExactly(41L, 88L, 41L, 88L);
    }

    @Test
    void aModestRequestIsNotRaised() {
        QosProfile granted = QosLimits.lower(QosProfile.of(TrafficClass.STREAMING, 24), SPEECH);

        assertThat(rates(granted)).containsOnly(24L);
        assertThat(granted.trafficClass()).hasValue(TrafficClass.STREAMING);
    }

    @ParameterizedTest
    @ValueSource(strings = {"020b921f", "020000000000000000000000"})
    void whatIsLeftToTheNetworkBecomesWhatIsAuthorized(String requested) {
        QosProfile granted = QosLimits.lower(new QosProfile(Octets.fromHex(requested)), SPEECH);

        assertThat(rates(granted)).containsExactly(41L, 88L, 41L, 88L);
        assertThat(granted.trafficClass()).hasValue(TrafficClass.CONVERSATIONAL);
    }

    @Property(seed = "16", tries = 3000)
    void noProfileGetsMoreThanIsAuthorizedOrThanItAskedFor(
            @ForAll @Size(21) byte[] octets,
            @ForAll QosClass qosClass,
            @ForAll @LongRange(max = 100_000_000) long bps) {
        QosProfile requested = new QosProfile(Octets.copyOf(octets));

        QosProfile granted = QosLimits.lower(requested, new AuthorizedQos(qosClass, new Bitrate(bps, bps)));

        long ceiling = requested
                .withKbps(Rate.MAXIMUM_UPLINK, (bps + 999) / 1000)
                .kbps(Rate.MAXIMUM_UPLINK)
                .orElseThrow();
        for (Rate rate : Rate.values()) {
            assertThat(granted.kbps(rate).orElseThrow())
                    .isLessThanOrEqualTo(Math.min(ceiling, requested.kbps(rate).orElse(ceiling)));
        }
        if (!qosClass.hasGuaranteedRate()) {
            assertThat(granted.trafficClass().orElseThrow().hasGuaranteedRate()).isFalse();
            assertThat(granted.kbps(Rate.GUARANTEED_DOWNLINK)).hasValue(0);
        }
        assertThat(granted.octets().slice(0, 4)).isEqualTo(requested.octets().slice(0, 4));
    }

    private static List<Long> rates(QosProfile profile) {
        return Stream.of(Rate.values())
                .map(rate -> profile.kbps(rate).orElseThrow())
                .toList();
    }
}
