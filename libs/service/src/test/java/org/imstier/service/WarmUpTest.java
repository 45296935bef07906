package org.imstier.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Ticker;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WarmUpTest {
    private int rounds;

    /** Each round takes a millisecond. */
    private final Ticker ticker = new Ticker() {
        @Override
        public long read() {
            return Duration.ofMillis(rounds).toNanos();
        }
    };

    @ParameterizedTest
    @CsvSource({"0, 0", "40, 40", "60000, " + WarmUp.ROUNDS})
    void itEndsWithItsRoundsOrItsTime(int limitMs, int expected) {
        Rehearsal counting = () -> {
            rounds++;
            return List.of();
        };

        new WarmUp(List.of(counting), Duration.ofMillis(limitMs), ticker).afterSingletonsInstantiated();

        assertThat(rounds).isEqualTo(expected);
    }

    @Test
    void aFailureEndsItAndNotTheStart() {
        Rehearsal failing = () -> {
            rounds++;
            throw new IllegalStateException("no");
        };

        new WarmUp(List.of(failing), Duration.ofSeconds(1), ticker).afterSingletonsInstantiated();

        assertThat(rounds).isOne();
    }
}
