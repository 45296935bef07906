package org.imstier.lab.load;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.Apn;
import org.imstier.common.net.IpAddress;
import org.imstier.lab.support.LabException;
import org.imstier.sip.message.Transport;

/** Calls between pairs of UEs: both legs, a secondary context by token at each end, and the release of all. */
public final class EndToEndCalls implements Load.Job, AutoCloseable {
    private static final IpAddress GATEWAY = IpAddress.of("127.0.0.2");
    private static final int REGISTRATION_SECONDS = 7_200;

    /** The JDK binds no socket to a loopback address whose last octet is this. */
    private static final int UNUSABLE = 255;

    /** A UE with an unusable address would get it again, so one numbered this much higher takes its place. */
    private static final int STAND_INS = 1_000_000;

    private final Apn apn;
    private final SipLoad sip;
    private final GtpLoad gtp;
    private final Queue<Pair> idle = new ConcurrentLinkedQueue<>();

    /** Two UEs, with their phones open. */
    private record Pair(
            GtpLoad.Attached from, SipLoad.LoadPhone caller, GtpLoad.Attached to, SipLoad.LoadPhone callee) {}

    public EndToEndCalls(Apn apn, Scheduler scheduler, Clock clock) throws IOException {
        this.apn = apn;
        this.sip = new SipLoad(IpAddress.of("127.0.0.1").withPort(Transport.UDP.defaultPort()), scheduler);
        this.gtp = new GtpLoad(scheduler, clock);
    }

    /** Attaches and registers a UE, which then has no socket. */
    public CompletableFuture<GtpLoad.Attached> join(int number) {
        return gtp.attach(number, apn, GATEWAY)
                .thenCompose(ue -> ue.address().octets().at(3) == UNUSABLE
                        ? gtp.detach(ue).thenCompose(detached -> join(number + STAND_INS))
                        : registering(ue, REGISTRATION_SECONDS).thenApply(registered -> ue));
    }

    public CompletableFuture<?> leave(GtpLoad.Attached ue) {
        return registering(ue, 0).thenCompose(deregistered -> gtp.detach(ue));
    }

    /** Lets {@link #start} use these, two by two. */
    public void pair(List<GtpLoad.Attached> ues) {
        for (int i = 0; i + 1 < ues.size(); i += 2) {
            idle.add(new Pair(ues.get(i), phoneOf(ues.get(i)), ues.get(i + 1), phoneOf(ues.get(i + 1))));
        }
    }

    public void unpair() {
        for (Pair pair; (pair = idle.poll()) != null; ) {
            pair.caller().close();
            pair.callee().close();
        }
    }

    /** Makes a call. A pair whose call has failed after its answer is not used again. */
    @Override
    public CompletableFuture<?> start(int number, Runnable answered) {
        return establish(answered).thenCompose(Supplier::get);
    }

    /** @return what ends the call */
    public CompletableFuture<Supplier<CompletableFuture<Void>>> establish(Runnable answered) {
        Pair pair = Optional.ofNullable(idle.poll()).orElseThrow(() -> new LabException("every UE is in a call"));
        return Futures.undoingOnFailure(pair.caller().call(pair.callee()), failure -> completedFuture(idle.add(pair)))
                .thenCompose(dialog -> {
                    answered.run();
                    return CompletableFuture.allOf(
                                    gtp.bind(pair.from(), dialog.callerToken()),
                                    gtp.bind(pair.to(), pair.callee().calledToken()))
                            .thenApply(bound -> () -> end(pair, dialog));
                });
    }

    @Override
    public void close() throws IOException {
        gtp.close();
        sip.close();
    }

    private CompletableFuture<Void> end(Pair pair, SipLoad.Dialog dialog) {
        return pair.caller()
                .hangUp(dialog)
                .thenCompose(ended -> CompletableFuture.allOf(gtp.unbind(pair.from()), gtp.unbind(pair.to())))
                .thenRun(() -> idle.add(pair));
    }

    private CompletableFuture<?> registering(GtpLoad.Attached ue, int seconds) {
        SipLoad.LoadPhone phone = phoneOf(ue);
        return phone.register(seconds).whenComplete((response, failure) -> phone.close());
    }

    private SipLoad.LoadPhone phoneOf(GtpLoad.Attached ue) {
        return sip.open("ue" + ue.number(), ue.address().withPort(5062));
    }
}
