package org.imstier.common.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.common.base.Ticker;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WorkGateTest {
    private final AtomicLong millis = new AtomicLong();
    private final WorkGate gate = new WorkGate(10, new Ticker() {
        @Override
        public long read() {
            return millis.get() * 1_000_000;
        }
    });

    @Test
    void aBurstIsAdmittedAndOneThatLastsIsCutOffByPriority() {
        assertThat(admitted(WorkGate.Priority.NEW, 15)).isEqualTo(15);

        millis.set(1_000);

        assertThat(admitted(WorkGate.Priority.NEW, 50)).isZero();
        assertThat(admitted(WorkGate.Priority.FOLLOWING, 50)).isEqualTo(5);
        assertThat(admitted(WorkGate.Priority.ESSENTIAL, 50)).isEqualTo(50);
    }

    /** A server that finishes one piece each millisecond is offered three. */
    @Test
    void underThreeTimesItsRateAServerStaysBusyWithAShortQueueAndRecovers() {
        int queue = 0;
        for (int tick = 0; tick < 10_000; tick++) {
            queue += admitted(WorkGate.Priority.NEW, 3) - 1;
            gate.leave();
            millis.incrementAndGet();
            assertThat(queue).isBetween(1, tick < 4_000 ? 3_000 : 260);
        }
        IntStream.range(0, queue).forEach(piece -> gate.leave());
        millis.addAndGet(1_000);

        assertThat(admitted(WorkGate.Priority.NEW, 2_000)).isEqualTo(2_000);
    }

    @Test
    void drainingWaitsForWhatIsInFlightAndTakesNothingNew() {
        CompletableFuture<String> work = new CompletableFuture<>();
        CompletableFuture<String> result = gate.admit(WorkGate.Priority.NEW, () -> work);
        gate.drain(Duration.ZERO);
        assertThat(result).isNotDone();
        assertThatThrownBy(() -> gate.enter(WorkGate.Priority.NEW)).hasMessage("this node is stopping");

        WorkGate other = new WorkGate(1, Ticker.systemTicker());
        CompletableFuture<String> late =
                other.admit(WorkGate.Priority.NEW, () -> work.completeOnTimeout("done", 100, TimeUnit.MILLISECONDS));
        other.drain(Duration.ofMinutes(1));

        assertThat(work).isCompletedWithValue("done");
        assertThat(late.join()).isEqualTo("done");
    }

    private int admitted(WorkGate.Priority priority, int offered) {
        return (int) IntStream.range(0, offered)
                .filter(piece -> catchThrowable(() -> gate.enter(priority)) == null)
                .count();
    }
}
