package org.imstier.pcscf.registration;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.PublicIdentity;
import org.imstier.pcscf.hop.UeFlow;
import org.imstier.pcscf.pdf.PdfSelection;
import org.imstier.pcscf.trace.SipTrace;

/** Applies a grant to its flow, and to the flows that the same device has left behind. */
public record GrantRecorder(
        Registrations registrations,
        RegEvents regEvents,
        RegistrationListener listener,
        PdfSelection pdfs,
        SignallingSessions sessions,
        SipTrace trace) {
    private static final String DEREGISTERED = "the UE has deregistered";

    CompletableFuture<Void> record(UeFlow flow, RegistrationGrant grant) {
        PublicIdentity user = grant.addressOfRecord();
        return registrations
                .update(flow, DEREGISTERED, known -> granted(known, grant))
                .thenCompose(change -> {
                    Optional<Binding> before = change.before().binding(user);
                    Optional<Binding> after = change.after().binding(user);
                    if (after.isEmpty()) {
                        before.ifPresent(ended -> regEvents.unsubscribe(flow, ended));
                    } else if (before.isEmpty()) {
                        trace.note(
                                flow.address(),
                                after.get().identities(),
                                user + " is registered from " + flow,
                                "the core has granted it until " + after.get().expiresAt());
                    }
                    boolean mayConcernOthers = before.isEmpty() || grant.removesAll();
                    return (mayConcernOthers ? supersedeOthers(change.after(), grant) : Futures.done())
                            .thenCompose(done -> after.isPresent()
                                    ? pdfs.applyRules(change.after().ue())
                                            .thenCompose(steered -> sessions.open(change.after()))
                                    : Futures.done());
                });
    }

    /** A protected flow is one subscriber's, who must not inherit what was registered at the same port before. */
    private Registration granted(Registration known, RegistrationGrant grant) {
        Registration own = known.without(binding -> known.flow().isProtected() && grant.isForeign(binding));
        return sessions.named(own.with(regEvents.subscribing(
                grant.applyTo(own.binding(grant.addressOfRecord()).orElse(null)))));
    }

    private CompletableFuture<Void> supersedeOthers(Registration current, RegistrationGrant grant) {
        return registrations
                .flowsOf(grant.addressOfRecord())
                .thenCompose(flows -> Futures.all(flows.stream()
                        .filter(flow -> !flow.equals(current.flow()))
                        .map(flow -> supersede(flow, current, grant))
                        .toList()))
                .thenAccept(done -> {});
    }

    private CompletableFuture<Void> supersede(UeFlow former, Registration current, RegistrationGrant grant) {
        PublicIdentity user = grant.addressOfRecord();
        return registrations.find(former).thenCompose(found -> {
            Binding old = found.flatMap(registration -> registration.binding(user))
                    .filter(grant::supersedes)
                    .orElse(null);
            if (old == null) {
                return Futures.done();
            }
            boolean moved = current.binding(user).isPresent();
            CompletableFuture<Void> handedOver = moved
                    ? pdfs.follow(former.address(), current.ue())
                            .thenCompose(done -> listener.onMoved(former, current.flow(), old.identities()))
                    : Futures.done();
            String reason = moved ? "the device has registered from " + current.flow() : DEREGISTERED;
            return handedOver
                    .thenCompose(done -> registrations.update(
                            former,
                            reason,
                            known -> known.without(
                                    binding -> binding.addressOfRecord().equals(user))))
                    .thenAccept(removed -> regEvents.unsubscribe(former, old));
        });
    }
}
