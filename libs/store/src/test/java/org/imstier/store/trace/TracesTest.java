package org.imstier.store.trace;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.store.RealRedis;
import org.imstier.store.redis.Script;
import org.imstier.store.redis.StoredFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TracesTest {
    @RegisterExtension
    static final RealRedis REDIS = new RealRedis();

    private static final TraceName ALICE = TraceName.of(new PublicIdentity("sip:alice@ims.test"));
    private static final TraceName IMSI = TraceName.of(new Imsi("001010000000001"));
    private static final TraceName OTHER_IMSI = TraceName.of(new Imsi("001010000000002"));
    private static final TraceName ADDRESS = TraceName.of(UeAddress.of(IpAddress.of("10.0.0.1")));
    private static final TraceName IPV6 = TraceName.of(UeAddress.of(IpAddress.of("2001:db8::1")));
    private static final TraceName CALL = TraceName.ofCall("a{b}@host");

    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    private final Scheduler scheduler = new Scheduler("trace", 1);
    private final Traces traces = new Traces(
            "node", REDIS.redis(), new TraceLimits(Duration.ofHours(1), 100, 200), scheduler, new TickingClock());

    /** The tests flush by themselves. */
    @BeforeEach
    void stopTheTimer() {
        scheduler.close();
    }

    @Test
    void everyNameFindsAllOfASubscribersEventsOnce() {
        traces.refusal(() -> step("refused before it had an address", IMSI));
        routine("attached", IMSI, ADDRESS, IPV6);
        routine("registered", IPV6, ALICE);
        routine("called", ADDRESS, CALL);

        assertThat(List.of(IMSI, ADDRESS, CALL))
                .allSatisfy(name -> assertThat(read(name))
                        .containsExactly("refused before it had an address", "attached", "registered", "called"));
        assertThat(List.of(IPV6, ALICE))
                .allSatisfy(name -> assertThat(read(name)).isEqualTo(read(IMSI)));
        assertThat(REDIS.keys())
                .allMatch(key ->
                        REDIS.redis().call(commands -> commands.pttl(key)).join() > 0);
    }

    @Test
    void anAddressThatHasChangedHandsKeepsItsHoldersApart() {
        routine("alice attached", IMSI, ADDRESS);
        routine("alice registered", ADDRESS, ALICE);
        routine("bob attached", OTHER_IMSI, ADDRESS);
        traces.refusal(() -> step("an AF took it for alice's", IMSI, ADDRESS));
        routine("bob called", ADDRESS, CALL);

        assertThat(read(ALICE))
                .containsExactlyInAnyOrder("alice attached", "alice registered", "an AF took it for alice's");
        assertThat(read(ADDRESS))
                .containsExactlyInAnyOrder("bob attached", "an AF took it for alice's", "bob called")
                .isEqualTo(read(CALL));
    }

    @Test
    void theEndOfAFormerHoldersRegistrationDoesNotShowItTheNextHolder() {
        routine("alice attached", IMSI, ADDRESS);
        routine("alice registered", ADDRESS, ALICE);
        routine("bob attached", OTHER_IMSI, ADDRESS);
        traces.note(step("alice is no longer registered", ADDRESS, ALICE));

        assertThat(read(ALICE)).containsExactly("alice attached", "alice registered", "alice is no longer registered");
    }

    @ParameterizedTest
    @CsvSource({"JSON, 0", "PACKED, 0", "PACKED, 999"})
    void aTraceThatIsKeptAliveLosesItsOldEvents(StoredFormat format, int millis) {
        REDIS.redis().setFormat(format);
        traces.routine(START.minusSeconds(3_700).plusMillis(millis), () -> step("old", ADDRESS));
        traces.routine(START.minusSeconds(3_500).plusMillis(millis), () -> step("recent", ADDRESS));
        routine("new", ADDRESS);

        assertThat(read(ADDRESS)).containsExactly("recent", "new");
    }

    @Test
    void routineEventsAboveTheRateLeaveRoomForRefusals() {
        IntStream.rangeClosed(1, 300).forEach(number -> routine(Integer.toString(number), ADDRESS));
        traces.refusal(() -> step("a\r\nb", ADDRESS));

        assertThat(read(ADDRESS)).hasSize(100).startsWith("102").endsWith("200", "a??b");
        assertThat(traces.dropped()).isEqualTo(100);
    }

    @Test
    void opensFormat1WhichHadAnEventUnderEachName() {
        String stored =
                "{\"format\":1,\"record\":{\"time\":\"1970-01-01T00:00:00Z\",\"protocol\":\"Diameter\",\"summary\":\"old\",\"reason\":\"why\"}}";
        REDIS.redis()
                .call(commands -> commands.rpush("tier:{trace:" + Script.sha1("uri:sip:alice@ims.test") + "}", stored))
                .join();

        assertThat(read(ALICE)).containsExactly("old");
    }

    private void routine(String summary, TraceName... names) {
        traces.routine(() -> step(summary, names));
    }

    private static Step step(String summary, TraceName... names) {
        return Step.of(List.of(names), TraceEvent.Protocol.GTP, summary, "");
    }

    private List<String> read(TraceName name) {
        traces.flush();
        return new TraceReader(REDIS.redis())
                .read(List.of(name)).join().stream().map(TraceEvent::summary).toList();
    }

    /** It orders the events, and stays within one second. */
    private static final class TickingClock extends Clock {
        private final AtomicInteger ticks = new AtomicInteger();

        @Override
        public Instant instant() {
            return START.plusNanos(ticks.incrementAndGet());
        }

        @Override
        public ZoneId getZone() {
            return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
            return this;
        }
    }
}
