package org.imstier.token.keys;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.imstier.common.data.Octets;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.policy.token.AuthorizationToken;
import org.imstier.policy.token.KeyId;
import org.imstier.policy.token.SigningKey;
import org.imstier.policy.token.TokenForm;
import org.imstier.policy.token.TokenId;
import org.imstier.store.table.RecordFormat;
import org.junit.jupiter.api.Test;

class StoredRingTest {
    private static final Duration OVERLAP = Duration.ofHours(1);
    private static final String SECRET = "ab".repeat(32);
    private static final SigningKey FIRST = new SigningKey(new KeyId(7), Octets.fromHex(SECRET));
    private static final SigningKey SECOND = new SigningKey(new KeyId(8), Octets.fromHex("cd".repeat(32)));

    @Test
    void aRetiredKeyIsAcceptedUntilItsOverlapEnds() {
        StoredRing first = StoredRing.of(FIRST, Instant.EPOCH);
        AuthorizationToken token = first.toKeyRing().sign(new DiameterIdentity("pdf"), new TokenId(1), TokenForm.FULL);

        StoredRing rotated = first.rotatedTo(SECOND, Instant.EPOCH, OVERLAP);

        assertThat(rotated.current()).isEqualTo(SECOND.id());
        assertThat(rotated.at(Instant.EPOCH.plus(OVERLAP).minusMillis(1))
                        .toKeyRing()
                        .verifies(token))
                .isTrue();
        assertThat(rotated.at(Instant.EPOCH.plus(OVERLAP))).isEqualTo(StoredRing.of(SECOND, Instant.EPOCH));
        assertThat(Stream.of(59, 60).map(minutes -> rotated.isDue(Instant.ofEpochSecond(60L * minutes), OVERLAP)))
                .containsExactly(false, true);
    }

    /** What the first release stored. It must stay readable. */
    @Test
    void opensFormat1() {
        String stored = "{\"format\":1,\"record\":{\"current\":7,\"keys\":[{\"id\":7,\"secret\":\"" + SECRET + "\"}]}}";

        assertThat(new RecordFormat<>(StoredRing.class).decode(stored).at(Instant.EPOCH))
                .isEqualTo(StoredRing.of(FIRST, Instant.EPOCH));
    }

    @Test
    void opensFormat1WithTimes() {
        String stored = """
                {"format":1,"record":{"current":8,"keys":[{"id":7,"secret":"%s"},{"id":8,"secret":"%s"}],
                "rotatedAt":"1970-01-01T00:00:00Z","retiring":[{"id":7,"acceptedUntil":"1970-01-01T01:00:00Z"}]}}
                """.formatted(SECRET, SECOND.secret());

        assertThat(new RecordFormat<>(StoredRing.class).decode(stored))
                .isEqualTo(StoredRing.of(FIRST, Instant.EPOCH).rotatedTo(SECOND, Instant.EPOCH, OVERLAP));
    }
}
