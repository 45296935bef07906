package org.imstier.system.open5gs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.imstier.system.support.Lab;
import org.imstier.system.support.Network;
import org.imstier.system.support.Pcc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whole calls over SIP. With the real SMF they go through each P-CSCF at each delay of the radio, carry RTP, and
 * outlast killed services. With the stand-in, which has no user plane, a few go through our P-CSCF.
 */
@ExtendWith(Lab.class)
class Open5gsCallsIT {
    private static final boolean REAL = Open5gs.isInItsNamespace();
    private static final int PAIRS = REAL ? 25 : 10;
    private static final int CALLS = REAL ? 500 : 30;

    @RegisterExtension
    final PacketCores cores = new PacketCores();

    /** What is killed in mid-call. */
    enum Outage {
        NONE,
        PDF,
        MASTER
    }

    static List<PCscfUnderTest.Kind> pCscfs() {
        return REAL ? List.of(PCscfUnderTest.Kind.values()) : List.of(PCscfUnderTest.Kind.TIER);
    }

    static Stream<Arguments> conditions() {
        return pCscfs().stream()
                .flatMap(kind -> (REAL ? Stream.of(0, 50, 300) : Stream.of(300))
                        .flatMap(delay -> (REAL ? Stream.of(Outage.values()) : Stream.of(Outage.NONE))
                                .map(outage -> Arguments.of(kind, delay, outage))));
    }

    @ParameterizedTest
    @MethodSource("conditions")
    void twoUesCallHoldCallAgainAddVideoAndHangUp(PCscfUnderTest.Kind kind, int delay, Outage outage)
            throws IOException {
        cores.core().radio().delay(() -> delay);
        try (PCscfUnderTest pCscf = new PCscfUnderTest(kind)) {
            AttachedUe one = cores.attach();
            AttachedUe other = cores.attach(Pcc.newImsi(), "ims", true);
            VolteCall.Party alice = pCscf.register(one, one.ipv4());
            VolteCall.Party bob = pCscf.register(other, other.ipv4());

            VolteCall first = new VolteCall(alice, bob, 4000, () -> pause(100));
            check(first);
            if (outage == Outage.MASTER) {
                restartMaster(pCscf);
            } else if (outage == Outage.PDF) {
                Lab.kill(Lab.pdfOf(one.ipv4()));
            }
            first.hold();
            VolteCall second = new VolteCall(alice, bob, 4010, () -> {});
            second.addVideo();
            check(first, second);
            if (outage == Outage.PDF) {
                Lab.restore();
                Lab.kill(Lab.pdfOf(one.ipv4()));
            }
            first.hangUp();
            check(second);
            second.hangUp();

            awaitNothingLeft(List.of(alice, bob));
        } finally {
            Lab.restore();
        }
    }

    @Test
    void mediaOverIpv6GetsItsBearer() throws IOException {
        try (PCscfUnderTest pCscf = new PCscfUnderTest(PCscfUnderTest.Kind.TIER)) {
            List<VolteCall.Party> parties = Stream.generate(() -> cores.attach(Pcc.newImsi(), "ims", true))
                    .limit(2)
                    .map(ue -> pCscf.register(ue, ue.ipv6()))
                    .toList();

            VolteCall call = new VolteCall(parties.get(0), parties.get(1), 4000, () -> {});
            check(call);
            call.hangUp();

            awaitNothingLeft(parties);
        }
    }

    @ParameterizedTest
    @MethodSource("pCscfs")
    void callsWithRandomTimingLeaveNoBearer(PCscfUnderTest.Kind kind) throws Exception {
        Random delays = new Random(1);
        cores.core().radio().delay(() -> delays.nextInt(301));
        ExecutorService threads = Executors.newFixedThreadPool(PAIRS);
        try (PCscfUnderTest pCscf = new PCscfUnderTest(kind)) {
            List<VolteCall.Party> parties = IntStream.range(0, 2 * PAIRS)
                    .mapToObj(n -> cores.attach(Pcc.newImsi(), "ims", n % 2 == 1))
                    .map(ue -> pCscf.register(ue, ue.ipv4()))
                    .toList();

            List<Callable<Integer>> pairs = IntStream.range(0, PAIRS)
                    .<Callable<Integer>>mapToObj(
                            n -> () -> callAtRandom(parties.get(2 * n), parties.get(2 * n + 1), new Random(n)))
                    .toList();
            int calls = 0;
            for (Future<Integer> pair : threads.invokeAll(pairs)) {
                calls += pair.get();
            }

            assertThat(calls).isGreaterThanOrEqualTo(CALLS);
            awaitNothingLeft(parties);
        } finally {
            threads.shutdownNow();
        }
    }

    /** The last round takes all three bearers, which shows that the SMF has kept none of the earlier ones. */
    private int callAtRandom(VolteCall.Party caller, VolteCall.Party callee, Random random) {
        Runnable pause = () -> pause(random.nextBoolean() ? random.nextInt(400) : random.nextInt(20));
        int calls = 0;
        for (boolean last = false; !last; ) {
            last = calls + 2 >= CALLS / PAIRS;
            int port = 4000 + 10 * calls;
            VolteCall first = new VolteCall(caller, callee, port, pause);
            calls++;
            pause.run();
            if (last || random.nextBoolean()) {
                first.hold();
                VolteCall second = new VolteCall(caller, callee, port + 10, pause);
                calls++;
                pause.run();
                second.addVideo();
                if (last || random.nextInt(3) == 0) {
                    check(first, second);
                }
                pause.run();
                second.hangUp();
            }
            first.hangUp();
            pause.run();
        }
        return calls;
    }

    private void check(VolteCall... calls) {
        VolteCall.awaitBearersOf(calls);
        if (cores.core() instanceof Open5gs real) {
            Stream.of(calls).forEach(call -> call.passRtp(real.sgw()));
        }
    }

    private void restartMaster(PCscfUnderTest pCscf) {
        Lab.kill("master");
        Instant killed = Clock.systemUTC().instant();
        Lab.restore();
        Stream.of(cores.core().identity(), pCscf.identity()).forEach(peer -> PeerStatuses.awaitUpSince(peer, killed));
    }

    private static void awaitNothingLeft(List<VolteCall.Party> parties) {
        for (VolteCall.Party party : parties) {
            party.ue().awaitNoBearer();
            await().ignoreExceptions()
                    .until(() -> Network.sessionCount(party.ue().ipv4()) == 0);
        }
    }

    private static void pause(int millis) {
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(millis));
    }
}
