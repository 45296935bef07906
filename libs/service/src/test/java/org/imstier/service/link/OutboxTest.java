package org.imstier.service.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.imstier.common.data.Octets;
import org.imstier.store.table.RecordFormat;
import org.junit.jupiter.api.Test;

class OutboxTest {

    /** What the first release stored. It must stay readable. */
    @Test
    void opensFormat1() {
        String stored =
                "{\"format\":1,\"record\":{\"request\":\"0102\",\"retryAt\":\"1970-01-01T00:00:01Z\",\"giveUpAt\":\"1970-01-01T00:00:02Z\"}}";

        assertThat(new RecordFormat<>(Outbox.Undelivered.class).decode(stored))
                .isEqualTo(new Outbox.Undelivered(Octets.of(1, 2), Instant.ofEpochSecond(1), Instant.ofEpochSecond(2)));
    }
}
