package org.imstier.common.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MemoTest {
    @Test
    void textsThatShareASlotGetTheirOwnResults() {
        List<String> computed = new ArrayList<>();
        Memo<String> memo = new Memo<>(text -> {
            computed.add(text);
            return text + "!";
        });

        // Their hash codes are equal.
        assertThat(Stream.of("Aa", "Aa", "BB", "Aa").map(memo)).containsExactly("Aa!", "Aa!", "BB!", "Aa!");
        assertThat(computed).containsExactly("Aa", "BB", "Aa");
    }
}
