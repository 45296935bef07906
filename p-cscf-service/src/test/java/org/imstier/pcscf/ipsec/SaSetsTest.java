package org.imstier.pcscf.ipsec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.imstier.pcscf.ipsec.SaSet.State.CURRENT;
import static org.imstier.pcscf.ipsec.SaSet.State.NEW;
import static org.imstier.pcscf.ipsec.SaSet.State.OLD;
import static org.imstier.pcscf.ipsec.SaSet.State.TEMPORARY;

import java.time.Instant;
import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.ipsec.esp.Algorithms;
import org.imstier.ipsec.esp.Mechanism;
import org.imstier.ipsec.esp.SessionKeys;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SaSetsTest {
    private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
    private static final Instant END = NOW.plusSeconds(600);
    private static final SaSets REGISTERED =
            SaSets.NONE.challenged(set(1, 1, false), 0).registered(1, END, NOW);

    @Test
    void aSetLastsForItsRegistrationAndThirtySeconds() {
        assertThat(REGISTERED.at(END.plusSeconds(29)).all()).map(SaSet::state).containsExactly(CURRENT);
        assertThat(REGISTERED.at(END.plusSeconds(30)).all()).isEmpty();
        assertThat(REGISTERED.registered(1, END.plusSeconds(100), NOW).dueAt()).contains(END.plusSeconds(130));
        assertThat(REGISTERED.deregistered(1, NOW).dueAt()).contains(NOW.plusSeconds(32));
    }

    @Test
    void theFormerSetIsUsedUntilTheUeUsesTheNewOne() {
        SaSets renewed = REGISTERED.challenged(set(2, 2, true), 1).registered(2, NOW.plusSeconds(60), NOW);
        assertThat(renewed.all()).map(SaSet::state).containsExactly(CURRENT, NEW);

        SaSets used = renewed.usedByUe(2, NOW);
        assertThat(used.all()).map(SaSet::state).containsExactly(OLD, CURRENT);
        assertThat(used.all()).map(SaSet::expiresAt).containsExactly(NOW.plusSeconds(32), END.plusSeconds(30));
    }

    @ParameterizedTest
    @CsvSource({"2, false", "1, true"})
    void itGoesAtThe200IfTheUeBeganUnprotectedOrReusesItsSpis(int ueSpi, boolean renewal) {
        SaSets challenged = REGISTERED.challenged(set(2, ueSpi, renewal), 0);

        assertThat(challenged.all()).map(SaSet::state).containsExactly(CURRENT, TEMPORARY);
        assertThat(challenged.registered(2, END, NOW).all())
                .map(SaSet::id, SaSet::state)
                .containsExactly(tuple(2L, CURRENT));
    }

    @Test
    void aSecondChallengeReplacesTheTemporarySetOfTheFirst() {
        assertThat(REGISTERED
                        .challenged(set(2, 2, true), 1)
                        .challenged(set(3, 3, true), 1)
                        .all())
                .map(SaSet::id)
                .containsExactly(1L, 3L);
    }

    @Test
    void eachTakeoverStartsAboveAllThatWasSentEvenIfRedisHasLostTheLastReservation() {
        SaSet stored = set(1, 1, false);
        SequenceNumbers first = new SequenceNumbers(stored, NOW);
        stored = stored.with(first.reserve());
        assertThat(first.next()).hasValue(1);

        SequenceNumbers second = new SequenceNumbers(stored, NOW.plusSeconds(10));
        long sent = second.next().orElseThrow();
        assertThat(sent).isGreaterThan(stored.counters().reserved());
        assertThat(first.isOvertakenBy(second.reserve())).isTrue();
        assertThat(new SequenceNumbers(stored, NOW.plusSeconds(20)).next().orElseThrow())
                .isGreaterThan(sent + 1_000);
    }

    @Test
    void sequenceNumbersDoNotWrap() {
        assertThat(new SequenceNumbers(set(1, 1, false).with(new SaSet.Counters(0xFFFF_FFF0L, 0, 0)), NOW).next())
                .isEmpty();
    }

    private static SaSet set(long id, int ueSpi, boolean renewal) {
        Mechanism ue = new Mechanism(Algorithms.MD5_NULL, 100 + ueSpi, 200 + ueSpi, 7001, 7000);
        Octets key = Octets.fromHex("00".repeat(16));
        return new SaSet(
                new SaSet.Owner("a@ims.test", false),
                "sip:a@ims.test",
                List.of(ue),
                ue,
                new Mechanism(Algorithms.MD5_NULL, 1_000 + id, id, 6101, 6100),
                new SessionKeys(key, key),
                renewal,
                TEMPORARY,
                NOW,
                NOW.plus(SaSets.TEMPORARY_LIFETIME),
                SaSet.Counters.NONE);
    }
}
