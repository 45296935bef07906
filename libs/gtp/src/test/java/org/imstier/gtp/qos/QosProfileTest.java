package org.imstier.gtp.qos;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.imstier.common.data.Octets;
import org.imstier.gtp.qos.QosProfile.Rate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QosProfileTest {
    private static final QosProfile LONGEST = new QosProfile(Octets.copyOf(new byte[21]));

    /** The ends of each range in TS 24.008 table 10.5.156. */
    @ParameterizedTest
    @CsvSource({
        "0, 255, 0, 0",
        "1, 1, 0, 0",
        "63, 63, 0, 0",
        "64, 64, 0, 0",
        "568, 127, 0, 0",
        "576, 128, 0, 0",
        "8640, 254, 0, 0",
        "8700, 254, 1, 0",
        "16000, 254, 74, 0",
        "17000, 254, 75, 0",
        "128000, 254, 186, 0",
        "130000, 254, 187, 0",
        "256000, 254, 250, 0",
        "260000, 254, 250, 1",
        "500000, 254, 250, 61",
        "510000, 254, 250, 62",
        "1500000, 254, 250, 161",
        "1600000, 254, 250, 162",
        "10000000, 254, 250, 246"
    })
    void codesTheMaximumDownlinkRateInOctets9And15And19(long kbps, int base, int extended, int extended2) {
        QosProfile profile = LONGEST.withKbps(Rate.MAXIMUM_DOWNLINK, kbps);

        Octets octets = profile.octets();
        assertThat(List.of(octets.at(7), octets.at(13), octets.at(17))).containsExactly(base, extended, extended2);
        assertThat(profile.kbps(Rate.MAXIMUM_DOWNLINK)).hasValue(kbps);
    }

    @Property(seed = "6")
    void aRateBecomesTheSmallestStepThatHoldsIt(@ForAll @LongRange(max = 10_000_000) long kbps, @ForAll Rate rate) {
        QosProfile profile = LONGEST.withKbps(rate, kbps);
        long coded = profile.kbps(rate).orElseThrow();

        assertThat(coded).isGreaterThanOrEqualTo(kbps);
        assertThat(LONGEST.withKbps(rate, coded)).isEqualTo(profile);
        assertThat(Stream.of(RateScale.BASE, RateScale.EXTENDED, RateScale.EXTENDED_2)
                        .flatMap(scale ->
                                IntStream.rangeClosed(1, scale.maxCode()).mapToObj(scale::decode)))
                .noneMatch(step -> step >= kbps && step < coded);
        assertThat(Stream.of(Rate.values()).filter(other -> other != rate))
                .allMatch(other -> profile.kbps(other).isEmpty());
    }

    @Test
    void aShortProfileStaysShortAndHoldsWhatItCan() {
        QosProfile profile = QosProfile.of(TrafficClass.STREAMING, 20_000);

        assertThat(profile.octets().length()).isEqualTo(12);
        assertThat(profile.kbps(Rate.GUARANTEED_UPLINK)).hasValue(8640);
        assertThat(profile.trafficClass()).hasValue(TrafficClass.STREAMING);
    }
}
