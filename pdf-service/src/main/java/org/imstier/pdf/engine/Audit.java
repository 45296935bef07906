package org.imstier.pdf.engine;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.data.Text;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Result;
import org.imstier.pdf.subscriber.Finding;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.service.link.MasterLink;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks for the sessions that nobody will end. Each round lists the sessions, and an interval later examines those that
 * are still there and are this PDF's. Only a peer's own "unknown session" counts against one: silence does not.
 */
public final class Audit {
    private static final Logger log = LoggerFactory.getLogger(Audit.class);

    /** Between two sessions, so that a round is no burden. */
    private static final Duration PAUSE = Duration.ofMillis(5);

    private final Subscribers subscribers;
    private final PinDirectory pins;
    private final MasterLink link;
    private final PolicyTrace trace;
    private final Scheduler scheduler;
    private final Duration interval;

    public Audit(
            Subscribers subscribers,
            PinDirectory pins,
            MasterLink link,
            PolicyTrace trace,
            Scheduler scheduler,
            Duration interval) {
        this.subscribers = subscribers;
        this.pins = pins;
        this.link = link;
        this.trace = trace;
        this.scheduler = scheduler;
        this.interval = interval;
    }

    public void start() {
        Futures.detach(round().thenRun(this::start), failure -> {
            log.warn("A round of the audit has failed: {}", Futures.describe(failure));
            scheduler.after(interval, this::start);
        });
    }

    /**
     * It lists them all, since a pin may come here meanwhile, as that of a PDF which is not live does when it is looked
     * up.
     */
    private CompletableFuture<Void> round() {
        Set<DiameterIdentity> silent = ConcurrentHashMap.newKeySet();
        return pins.sessionHolders("")
                .thenCompose(listed -> scheduler
                        .pause(interval)
                        .thenCompose(older -> Futures.inSequence(listed, holder -> examine(holder, silent))));
    }

    private CompletableFuture<Void> examine(Holder holder, Set<DiameterIdentity> silent) {
        return pins.find(holder)
                .thenCompose(found -> found.filter(pin -> pin.isServedBy(subscribers.pdf()))
                        .map(pin -> subscribers
                                .read(pin.subscriber())
                                .thenCompose(subscriber -> examine(holder, pin, subscriber, silent))
                                .thenCompose(examined -> scheduler.pause(PAUSE)))
                        .orElseGet(Futures::done));
    }

    private CompletableFuture<Void> examine(
            Holder holder, Pin pin, Subscriber subscriber, Set<DiameterIdentity> silent) {
        SessionId id = new SessionId(holder.id());
        Finding finding = holder.kind() != Holder.Kind.GATEWAY_SESSION
                ? Finding.ofAfSession(subscriber, id, link.origin())
                : Finding.ofGatewaySession(subscriber, id, link.origin());
        if (finding instanceof Finding.Dead dead) {
            return remove(holder, pin, dead.reason());
        }
        if (!(finding instanceof Finding.Ask question) || silent.contains(question.peer())) {
            return Futures.done();
        }
        return Reply.to(link.send(question.request())).thenCompose(reply -> {
            if (reply.result() == null) {
                // More questions would only hold the round up, and open the circuit breaker of the peer's real RARs.
                silent.add(question.peer());
            }
            return reply.is(Result.UNKNOWN_SESSION_ID)
                    ? remove(holder, pin, question.peer() + " does not know it")
                    : Futures.done();
        });
    }

    private CompletableFuture<Void> remove(Holder holder, Pin pin, String reason) {
        SessionId id = new SessionId(holder.id());
        String summary = "the audit has ended session " + Text.printable(id.value());

        return pins.aliasesOf(holder)
                .thenAccept(aliases -> trace.note(aliases, summary, reason))
                .thenCompose(noted -> subscribers.updateAnywhere(
                        pin,
                        subscriber -> holder.kind() != Holder.Kind.GATEWAY_SESSION
                                ? subscriber.withoutAfSession(id)
                                : subscriber.withoutGatewaySession(id).withoutGroupContext(id)))
                .thenCompose(written -> pins.release(holder));
    }
}
