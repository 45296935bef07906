package org.imstier.gateway.policy;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.imstier.common.concurrent.Batches;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Result;
import org.imstier.diameter.gx.CreditControlRequest;
import org.imstier.diameter.gx.GroupRequest;
import org.imstier.gateway.context.CommonContexts;
import org.imstier.gateway.context.CommonId;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.token.TokenId;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gets each group's one decision from the group's PDF. It asks whenever a member has come, gone or changed, one request
 * at a time, and now and then besides: that mends a request which failed, and follows a change of the group's ceiling.
 */
public final class GroupDecisions {
    private static final Logger log = LoggerFactory.getLogger(GroupDecisions.class);
    private static final Duration REFRESH_PAUSE = Duration.ofSeconds(5);

    private final DiameterIdentity gateway;
    private final GxClient gx;
    private final Scheduler scheduler;
    private final CommonContexts commons;
    private final Batches<CommonId, CommonId> requests;
    private final Map<CommonId, Session> sessions = new ConcurrentHashMap<>();

    /** @param decision null until the PDF has answered */
    private record Session(long requestNumber, @Nullable Decision decision) {}

    public GroupDecisions(DiameterIdentity gateway, GxClient gx, CommonContexts commons, Scheduler scheduler) {
        this.gateway = gateway;
        this.gx = gx;
        this.scheduler = scheduler;
        this.commons = commons;
        this.requests = new Batches<>(scheduler, (common, changes) -> ask(common));
    }

    /** @param onDecision is called for each group for which a decision has come, changed or not */
    public void start(Consumer<CommonId> onDecision) {
        Consumer<CommonId> refresh = common -> {
            if (common.group() != null) {
                Futures.detach(
                        requests.add(common, common).thenRun(() -> onDecision.accept(common)),
                        failure -> log.warn(
                                "Group {} keeps its last decision: {}", common.group(), Futures.describe(failure)));
            }
        };
        commons.listen(refresh);
        scheduler.every(REFRESH_PAUSE, () -> commons.all().forEach(refresh));
    }

    /** Asks the group's PDF for its decision over all the members that have entered by now. */
    public CompletableFuture<Decision> confirm(CommonId common) {
        return requests.add(common, common).thenApply(asked -> latest(common).orElseThrow());
    }

    public Optional<Decision> latest(CommonId common) {
        return Optional.ofNullable(sessions.get(common)).map(Session::decision);
    }

    public boolean has(SessionId session) {
        return commons.all().stream()
                .anyMatch(common -> common.group() != null && sessionOf(common).equals(session));
    }

    /** The group's Session-Id. It is derived from the group, so it is the same after a restart. */
    private SessionId sessionOf(CommonId common) {
        return new SessionId(gateway + ";0;0;" + common.group() + "." + common.apn());
    }

    private CompletableFuture<Void> ask(CommonId common) {
        TokenId group = requireNonNull(common.group());
        GroupRequest request = new GroupRequest(
                sessionOf(common),
                group,
                common.apn(),
                commons.membersOf(common).stream()
                        .map(CommonContexts.Member::session)
                        .distinct()
                        .toList());
        Session last = sessions.get(common);
        if (request.members().isEmpty()) {
            sessions.remove(common);
            return last == null ? Futures.done() : gx.closeGroup(request, last.requestNumber() + 1);
        }
        if (last == null || last.decision() == null) {
            return send(common, request, CreditControlRequest.Type.INITIAL, new Session(0, null));
        }
        Session next = new Session(last.requestNumber() + 1, last.decision());
        return send(common, request, CreditControlRequest.Type.UPDATE, next)
                .exceptionallyCompose(failure -> Futures.cause(failure) instanceof DiameterException refusal
                                && refusal.result().equals(Result.UNKNOWN_SESSION_ID)
                        ? send(common, request, CreditControlRequest.Type.INITIAL, new Session(0, last.decision()))
                        : failedFuture(failure));
    }

    private CompletableFuture<Void> send(
            CommonId common, GroupRequest request, CreditControlRequest.Type type, Session asking) {
        sessions.put(common, asking);
        return gx.askForGroup(request, type, asking.requestNumber())
                .thenAccept(decision -> sessions.put(common, new Session(asking.requestNumber(), decision)));
    }
}
