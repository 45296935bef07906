package org.imstier.diameter;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.embedded.EmbeddedChannel;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.af.AfRoute;
import org.imstier.diameter.af.SessionTerminationRequest;
import org.imstier.diameter.base.Avps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.node.DuplicateDetection;
import org.junit.jupiter.api.Test;

class DuplicateDetectionTest {
    private static final Origin AF = new Origin(new DiameterIdentity("af.test"), new DiameterIdentity("test"));
    private static final DiameterMessage STR =
            new SessionTerminationRequest(new SessionId("af.test;1")).toMessage(AfRoute.gq(AF));

    private final Queue<Result> results =
            new ArrayDeque<>(List.of(Result.TOO_BUSY, Result.SUCCESS, Result.UNKNOWN_SESSION_ID));
    private Instant now = Instant.EPOCH;
    private final DuplicateDetection detection = new DuplicateDetection(
            (request, peer) -> completedFuture(request.answer(AF, results.remove(), Avps.NONE)),
            ((InstantSource) () -> now).withZone(ZoneOffset.UTC));

    @Test
    void aRepeatGetsTheFirstAnswerThatWasFinal() {
        assertThat(List.of(ask(), ask(), ask())).containsExactly(Result.TOO_BUSY, Result.SUCCESS, Result.SUCCESS);
    }

    @Test
    void anIdleNodeLetsGoOfItsOldAnswers() {
        EmbeddedChannel loop = new EmbeddedChannel();
        loop.freezeTime();
        DuplicateDetection tidied = detection.tidiedBy(new Scheduler(loop.eventLoop()));
        assertThat(List.of(ask(), ask())).endsWith(Result.SUCCESS);
        assertThat(tidied).extracting("answers", InstanceOfAssertFactories.MAP).hasSize(1);

        now = now.plus(Duration.ofMinutes(5));
        loop.advanceTimeBy(5, TimeUnit.MINUTES);
        loop.runPendingTasks();

        assertThat(tidied).extracting("answers", InstanceOfAssertFactories.MAP).hasSize(0);
    }

    private Result ask() {
        return detection.handle(STR, AF.host()).join().result();
    }
}
