package org.imstier.store.packed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.imstier.common.data.Octets;
import org.imstier.common.net.IpPrefix;
import org.junit.jupiter.api.Test;

class PackedFormatTest {
    enum Colour {
        RED,
        GREEN
    }

    record Name(@JsonValue String text) {}

    record Earlier(Name name, long count) {}

    record Later(Name name, long count, int number, List<Later> children) {}

    record Everything(
            Colour colour,
            Instant time,
            Duration length,
            Octets octets,
            IpPrefix prefix,
            Boolean flag,
            Map<String, Integer> other,
            List<Name> names) {}

    @Test
    void aRecordIsAnArrayInMessagePackAfterItsFormatAndDigest() {
        assertThat(new PackedFormat<>(Earlier.class)
                        .encode(new Earlier(new Name("a"), 300))
                        .toHex())
                .matches("9302d3[0-9a-f]{16}" + "92" + "a161" + "cd012c");
    }

    @Test
    void everyKindOfComponentComesBackAsItWas() {
        PackedFormat<Everything> format = new PackedFormat<>(Everything.class);
        Everything full = new Everything(
                Colour.GREEN,
                Instant.parse("2030-01-01T00:00:00.123456789Z"),
                Duration.ofMillis(-1_500),
                Octets.of(0, 255),
                IpPrefix.of("2001:db8::/48"),
                false,
                Map.of("a", 1),
                List.of(new Name("\u00e9\ud83d\udcde".repeat(500)), new Name("")));
        Everything empty = new Everything(null, null, null, null, null, null, null, null);

        assertThat(format.decode(format.encode(full))).isEqualTo(full);
        assertThat(format.decode(format.encode(empty))).isEqualTo(empty);
    }

    @Test
    void releasesWithMoreAndFewerComponentsReadEachOther() {
        PackedFormat<Earlier> earlier = new PackedFormat<>(Earlier.class);
        PackedFormat<Later> later = new PackedFormat<>(Later.class);
        Name name = new Name("a");
        Later leaf = new Later(name, 1, 2, List.of());

        assertThat(later.decode(earlier.encode(new Earlier(name, 7)))).isEqualTo(new Later(name, 7, 0, null));
        assertThat(earlier.decode(later.encode(new Later(name, 7, 3, List.of(leaf)))))
                .isEqualTo(new Earlier(name, 7));
    }

    @Test
    void aLaterFormatIsRefused() {
        assertThatThrownBy(() -> new PackedFormat<>(Earlier.class).decode(Octets.fromHex("9303d3000000000000000090")))
                .hasMessageContaining("format 3");
    }
}
