package org.imstier.store.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.IntStream;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.store.RealRedis;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TracesTest {
    @RegisterExtension
    static final RealRedis REDIS = new RealRedis();

    private static final PublicIdentity ALICE = new PublicIdentity("sip:alice@ims.test");
    private static final UeAddress ADDRESS = UeAddress.of(IpAddress.of("10.0.0.1"));

    private final Traces traces = new Traces(REDIS.redis(), Clock.fixed(Instant.EPOCH, ZoneOffset.UTC));

    @Test
    void anEventUnderTwoNamesIsReadOnceAndStaysOneLine() {
        traces.append(List.of(ALICE, ADDRESS), TraceEvent.Protocol.SIP, "a\r\nb", "why");

        await().untilAsserted(() -> assertThat(REDIS.keys()).hasSize(2));
        assertThat(traces.read(List.of(ALICE, ADDRESS)).join())
                .containsExactly(new TraceEvent(Instant.EPOCH, TraceEvent.Protocol.SIP, "a??b", "why"));
        assertThat(REDIS.keys())
                .allMatch(key ->
                        REDIS.redis().call(commands -> commands.pttl(key)).join() > 0);
    }

    @Test
    void itKeepsTheLastHundredOfTheFirstTwoHundredInASecond() {
        IntStream.rangeClosed(1, 300)
                .forEach(
                        number -> traces.append(List.of(ALICE), TraceEvent.Protocol.SIP, Integer.toString(number), ""));

        await().untilAsserted(() -> assertThat(traces.read(List.of(ALICE)).join())
                .map(TraceEvent::summary)
                .hasSize(100)
                .startsWith("101")
                .endsWith("200"));
    }

    @Test
    void anEventKeepsItsTurnOnARedisThatHasNoScriptsYet() {
        // The pause has both commands on their way before Redis answers either.
        REDIS.redis().call(commands -> commands.clientPause(1000)).join();
        traces.append(List.of(ALICE), TraceEvent.Protocol.SIP, "first", "");

        assertThat(traces.read(List.of(ALICE)).join()).map(TraceEvent::summary).containsExactly("first");
    }
}
