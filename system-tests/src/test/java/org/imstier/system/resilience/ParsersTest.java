package org.imstier.system.resilience;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.imstier.system.support.DiameterCodes.MEDIA_COMPONENT_DESCRIPTION;
import static org.imstier.system.support.DiameterCodes.MEDIA_COMPONENT_NUMBER;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.imstier.system.support.Parsers;
import org.imstier.system.support.RawAvp;
import org.imstier.system.support.RawMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ParsersTest {
    @ParameterizedTest
    @EnumSource
    void damageIsAcceptedOrRefusedAndNothingElse(Parsers parser) {
        assertThat(parser.accepts(parser.sample())).isTrue();
        Random random = new Random(7);
        for (int round = 0; round < 3_000; round++) {
            byte[] damaged = parser.sample();
            random.ints(1 + random.nextInt(4), 0, damaged.length).forEach(at -> damaged[at] = (byte) random.nextInt());
            byte[] input = Arrays.copyOf(
                    damaged, random.nextInt(4) == 0 ? random.nextInt(damaged.length + 8) : damaged.length);

            assertThatCode(() -> parser.accepts(input))
                    .as(() -> HexFormat.of().formatHex(input))
                    .doesNotThrowAnyException();
        }
    }

    @Test
    void groupsAreReadOnlyAsDeepAsTheirGrammarGoes() {
        RawAvp nested = RawAvp.avp(MEDIA_COMPONENT_NUMBER, 1);
        for (int depth = 0; depth < 5_000; depth++) {
            nested = RawAvp.group(MEDIA_COMPONENT_DESCRIPTION, nested);
        }

        assertThat(Parsers.AAR.accepts(
                        RawMessage.decode(Parsers.AAR.sample()).with(nested).encode()))
                .isFalse();
    }
}
