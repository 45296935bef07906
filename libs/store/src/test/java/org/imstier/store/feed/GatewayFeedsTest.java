package org.imstier.store.feed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.store.RealRedis;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class GatewayFeedsTest {
    @RegisterExtension
    static final RealRedis REDIS = new RealRedis();

    private static final DiameterIdentity GATEWAY = new DiameterIdentity("ggsn");

    private final GatewayFeeds feeds = new GatewayFeeds(REDIS.redis());

    @Test
    void aReaderGoesOnFromItsLastEvent() {
        long start = read(Feed.NOWHERE).latest();
        feeds.append(GATEWAY, "decision", "1").join();
        feeds.append(GATEWAY, "revocation", "2").join();

        assertThat(read(start).events()).map(Feed.Event::data).containsExactly("1", "2");
        assertThat(read(start + 1).events()).containsExactly(new Feed.Event(start + 2, "revocation", "2"));
        assertThat(read(start + 2)).isEqualTo(new Feed.Batch(start + 2, List.of()));
    }

    @Test
    void aReaderThatHasMissedAnEventGetsNone() {
        long start = read(Feed.NOWHERE).latest();
        feeds.append(GATEWAY, "decision", "first").join();
        Futures.all(IntStream.range(0, 10_500)
                        .mapToObj(i -> feeds.append(GATEWAY, "decision", ""))
                        .toList())
                .join();

        assertThat(read(start)).isEqualTo(new Feed.Batch(start + 10_501, List.of()));
        assertThat(read(start + 501).events()).isNotEmpty();
    }

    private Feed.Batch read(long after) {
        return feeds.of(GATEWAY).readAfter(after).join();
    }
}
