package org.imstier.pdf.application;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.application.port.Condition;
import org.imstier.pdf.application.port.GroupDirectory;
import org.imstier.pdf.application.port.PolicyTrace;
import org.imstier.pdf.application.port.Transition;
import org.imstier.pdf.domain.af.AfKind;
import org.imstier.pdf.domain.af.AfRequest;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.af.CallGroup;
import org.imstier.pdf.domain.af.GroupCall;
import org.imstier.pdf.domain.binding.CallTokens;
import org.imstier.pdf.domain.procedure.AdmissionControl;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.token.TokenId;
import org.imstier.store.pin.Fence;
import org.imstier.store.pin.Holder;
import org.jspecify.annotations.Nullable;

/** Opens, changes and ends the sessions of every kind of AF. Each method completes when its outcome is stored. */
public record AfSessions(
        Subscribers subscribers, AdmissionControl admission, GroupDirectory groups, PolicyTrace trace, Clock clock) {

    public CompletableFuture<Transition> authorize(AfRequest request) {
        return authorize(request.id(), current -> Optional.of(request));
    }

    /**
     * Authorizes a call that may be with a group. Few are, so it is taken to be none's until the write finds otherwise.
     *
     * @param request makes the request, for a group or for none
     * @param fence see {@link Subscribers#update(Holder, Fence, List, UnaryOperator)}
     */
    public CompletableFuture<Transition> authorize(
            Function<@Nullable CallGroup, AfRequest> request, List<PublicIdentity> remoteParty, @Nullable Fence fence) {
        AfRequest plain = request.apply(null);
        if (remoteParty.isEmpty()) {
            return authorize(plain, fence, List.of());
        }
        return authorize(plain, fence, List.of(new Condition.NoGroup(remoteParty)))
                .exceptionallyCompose(failure -> Futures.cause(failure) instanceof UnmetConditionException
                        ? groups.byUri(remoteParty)
                                .thenCompose(group -> authorize(request.apply(group.orElse(null)), fence, List.of()))
                        : failedFuture(failure));
    }

    /**
     * @param asking makes the request from the session as it is by then, if there is one. Without a request nothing
     *     changes
     */
    public CompletableFuture<Transition> authorize(
            SessionId id, Function<Optional<AfSession>, Optional<AfRequest>> asking) {
        return authorize(id, asking, null, List.of());
    }

    private CompletableFuture<Transition> authorize(
            AfRequest request, @Nullable Fence fence, List<Condition> conditions) {
        return authorize(request.id(), current -> Optional.of(request), fence, conditions);
    }

    private CompletableFuture<Transition> authorize(
            SessionId id,
            Function<Optional<AfSession>, Optional<AfRequest>> asking,
            @Nullable Fence fence,
            List<Condition> conditions) {
        Instant received = clock.instant();
        AtomicReference<Optional<AfRequest>> asked = new AtomicReference<>();
        return subscribers
                .update(Holder.afSession(id), fence, conditions, subscriber -> {
                    Optional<AfRequest> request = asking.apply(subscriber.afSession(id));
                    asked.set(request);
                    return request.map(given -> admission.admit(subscriber, given))
                            .orElse(subscriber);
                })
                .thenApply(stored -> {
                    requireNonNull(asked.get()).ifPresent(request -> trace.authorized(received, request, stored));
                    return stored;
                });
    }

    /** @param mayEnd the kinds of AF whose sessions the sender may end */
    public CompletableFuture<Void> terminate(SessionId id, Set<AfKind> mayEnd, @Nullable Fence fence) {
        Instant received = clock.instant();
        return subscribers
                .update(Holder.afSession(id), fence, List.of(), subscriber -> {
                    if (!mayEnd.contains(subscriber.requireAfSession(id).kind())) {
                        throw AdmissionControl.openedElsewhere(id);
                    }
                    return subscriber.withoutAfSession(id);
                })
                .thenAccept(stored -> trace.ended(received, stored.before().requireAfSession(id), stored.before()));
    }

    /** Takes a session's flows off their bearers for good, and has its AF told to end it. */
    public CompletableFuture<Subscriber> abort(SessionId id) {
        return subscribers
                .update(
                        Holder.afSession(id),
                        subscriber -> CallTokens.revoke(
                                subscriber, session -> session.id().equals(id), clock.instant()))
                .thenApply(stored -> {
                    stored.after()
                            .afSession(id)
                            .ifPresent(session ->
                                    trace.note(session, "session " + id + " is aborted", "an operator has ended it"));
                    return stored.after();
                });
    }

    /**
     * Aborts every call that has a token, wherever its UE is pinned. Doing so twice changes nothing.
     *
     * @param sparesMembers whether the calls of those who are still in the token's group go on
     */
    public CompletableFuture<Void> revoke(TokenId token, boolean sparesMembers) {
        String reason = sparesMembers ? "the UE is no longer a member of the group" : "an operator has revoked it";
        return groups.byId(token).thenCompose(group -> {
            List<PublicIdentity> spared = group.filter(present -> sparesMembers)
                    .map(CallGroup::members)
                    .orElse(List.of());
            Predicate<AfSession> chosen = session -> {
                GroupCall call = session.attributes().group();
                return session.presentedAs().equals(token)
                        && !session.granted().isRevoked()
                        && (call == null || !spared.contains(call.member()));
            };
            return subscribers
                    .updateAllWith(token, subscriber -> CallTokens.revoke(subscriber, chosen, clock.instant()))
                    .thenAccept(all -> all.stream()
                            .flatMap(stored -> stored.before().afSessions().stream())
                            .filter(chosen)
                            .forEach(session -> trace.note(session, "token " + token + " is revoked", reason)));
        });
    }
}
