package org.imstier.service.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InputsTest {
    record Body(Long rate, List<Integer> numbers) {}

    @Test
    void aWholeNumberMayHaveAPoint() {
        assertThat(read("{\"rate\": 1.28e5, \"numbers\": [1.0, 2]}")).isEqualTo(new Body(128_000L, List.of(1, 2)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{\"rate\": 1.5}|rate has the wrong",
                "{\"rate\": 1e30}|rate has the wrong",
                "{\"rat\": 1}|rat is not a known field",
                "null|needs a JSON object",
                "' '|needs a JSON object",
                "{} {}|the body"
            })
    void aFaultIsNamed(String json, String cause) {
        assertThatThrownBy(() -> read(json)).hasMessageContaining(cause);
    }

    private static Body read(String json) {
        return Inputs.body(json.getBytes(UTF_8), Body.class);
    }
}
