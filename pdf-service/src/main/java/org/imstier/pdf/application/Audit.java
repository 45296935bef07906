package org.imstier.pdf.application;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.application.port.Notifiers;
import org.imstier.pdf.application.port.Pins;
import org.imstier.pdf.application.port.PolicyTrace;
import org.imstier.pdf.domain.procedure.AuditVerdict;
import org.imstier.pdf.domain.procedure.PeerAnswer;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.Pin;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks for the sessions that nobody will end. Each round lists the sessions, and an interval later examines those that
 * are still there and are this PDF's. Only a peer's own "unknown session" counts against one: silence does not.
 */
public record Audit(
        Subscribers subscribers,
        Pins pins,
        Notifiers notifiers,
        PolicyTrace trace,
        Scheduler scheduler,
        Duration interval) {
    private static final Logger log = LoggerFactory.getLogger(Audit.class);

    /** The pause between two sessions, so that a round is no burden. */
    private static final Duration PAUSE = Duration.ofMillis(5);

    public void start() {
        Futures.detach(round().thenRun(this::start), failure -> {
            log.warn("A round of the audit has failed: {}", Futures.describe(failure));
            scheduler.after(interval, this::start);
        });
    }

    /** A round lists the sessions of all PDFs, since looking up a dead PDF's pin may move it here. */
    private CompletableFuture<Void> round() {
        Set<DiameterIdentity> silent = ConcurrentHashMap.newKeySet();
        return pins.sessions()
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
        AuditVerdict verdict = holder.kind() == Holder.Kind.GATEWAY_SESSION
                ? AuditVerdict.ofGatewaySession(subscriber, id)
                : AuditVerdict.ofAfSession(subscriber, id);
        if (verdict instanceof AuditVerdict.Remove dead) {
            return remove(holder, pin, dead.reason());
        }
        if (verdict instanceof AuditVerdict.ProbeAf probe
                && !silent.contains(probe.af().host())) {
            return notifiers
                    .afs()
                    .probe(id, probe.af())
                    .thenCompose(answer -> judge(holder, pin, probe.af().host(), answer, silent));
        }
        if (verdict instanceof AuditVerdict.ProbeGateway probe
                && !silent.contains(probe.gateway().host())) {
            return notifiers
                    .gateways()
                    .apply(probe.ipCan())
                    .probe(id, probe.gateway())
                    .thenCompose(answer -> judge(holder, pin, probe.gateway().host(), answer, silent));
        }
        return Futures.done();
    }

    private CompletableFuture<Void> judge(
            Holder holder, Pin pin, DiameterIdentity peer, PeerAnswer answer, Set<DiameterIdentity> silent) {
        if (!answer.isAnswered()) {
            // More probes would only hold the round up, and open the circuit breaker of the peer's real requests.
            silent.add(peer);
        }
        return answer.status() == PeerAnswer.Status.UNKNOWN_SESSION
                ? remove(holder, pin, peer + " does not know it")
                : Futures.done();
    }

    private CompletableFuture<Void> remove(Holder holder, Pin pin, String reason) {
        SessionId id = new SessionId(holder.id());
        String summary = "the audit has ended session " + id;

        return pins.aliasesOf(holder)
                .thenAccept(aliases -> trace.note(aliases, summary, reason))
                .thenCompose(noted -> subscribers.updateAnywhere(
                        pin.subscriber(),
                        subscriber -> holder.kind() != Holder.Kind.GATEWAY_SESSION
                                ? subscriber.withoutAfSession(id)
                                : subscriber.withoutGatewaySession(id).withoutGroupContext(id)))
                .thenCompose(written -> pins.release(holder));
    }
}
