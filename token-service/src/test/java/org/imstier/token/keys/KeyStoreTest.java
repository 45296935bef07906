package org.imstier.token.keys;

import static org.assertj.core.api.Assertions.assertThat;

import org.imstier.common.data.Octets;
import org.imstier.policy.token.KeyId;
import org.imstier.policy.token.KeyRing;
import org.imstier.policy.token.SigningKey;
import org.imstier.store.table.RecordFormat;
import org.junit.jupiter.api.Test;

class KeyStoreTest {

    /** What the first release stored. It must stay readable. */
    @Test
    void opensFormat1() {
        String secret = "ab".repeat(32);
        String stored = "{\"format\":1,\"record\":{\"current\":7,\"keys\":[{\"id\":7,\"secret\":\"" + secret + "\"}]}}";

        assertThat(new RecordFormat<>(KeyRing.class).decode(stored))
                .isEqualTo(KeyRing.of(new SigningKey(new KeyId(7), Octets.fromHex(secret))));
    }
}
