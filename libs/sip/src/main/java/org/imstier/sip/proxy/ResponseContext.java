package org.imstier.sip.proxy;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Strings;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import javax.sip.ServerTransaction;
import javax.sip.SipException;
import javax.sip.message.Request;
import javax.sip.message.Response;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.SipRefusal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A server transaction and the branches that it was forwarded on (RFC 3261 16.7). Its methods run one at a time, in the
 * mailbox of its Call-ID.
 */
final class ResponseContext {
    private static final Logger log = LoggerFactory.getLogger(ResponseContext.class);
    /** 64*T1: how long a transaction waits, and how long a 2xx may be retransmitted. */
    private static final Duration TRANSACTION_TIME = Duration.ofSeconds(32);
    /** More than three minutes (16.6, step 11). */
    private static final Duration TIMER_C = Duration.ofSeconds(185);

    private final ProxyRuntime runtime;
    private final SIPRequest request;
    private final ServerTransaction upstream;
    private final Map<String, Branch> branches = new LinkedHashMap<>();
    /** The 2xx that went upstream for each To tag, to be sent again when the callee repeats it. */
    private final Map<String, SIPResponse> accepted = new HashMap<>();

    private ResponseFilter filter = ResponseFilter.NONE;
    private Scheduler.Timer timer = () -> {};
    private boolean cancelled;
    private boolean answered;

    ResponseContext(ProxyRuntime runtime, SIPRequest request, ServerTransaction upstream) {
        this.runtime = runtime;
        this.request = request;
        this.upstream = upstream;
    }

    CompletableFuture<Void> start(Routing routing) {
        if (routing instanceof Routing.Forward forward) {
            filter = forward.filter();
            forward.targets().forEach(this::open);
            restartTimerC();
            return answerIfAllConcluded();
        }
        SIPResponse ok = runtime.endpoint().response(request, Response.OK);
        ((Routing.Accept) routing).headers().forEach((name, lines) -> Headers.set(ok, name, lines));
        return answer(ok);
    }

    CompletableFuture<Void> refuse(Throwable failure) {
        return answer(runtime.refuse(request, failure));
    }

    CompletableFuture<Void> onResponse(String branchId, SIPResponse received) {
        Branch branch = requireNonNull(branches.get(branchId));
        SIPResponse response = (SIPResponse) received.clone();
        response.removeFirst("Via");
        if (response.getTopmostVia() == null) {
            return Futures.done();
        }
        int status = response.getStatusCode();
        if (status < Response.OK) {
            branch.onProvisional();
            if (status == Response.TRYING || answered) {
                return Futures.done();
            }
            restartTimerC();
            return forward(response);
        }
        branch.onFinal();
        branch.conclude(response);
        if (isSuccess(response)) {
            return onSuccess(response);
        }
        if (status >= Response.BUSY_EVERYWHERE) {
            cancelBranches(); // 16.7, step 5
        }
        return answerIfAllConcluded();
    }

    CompletableFuture<Void> onTimeout(String branchId) {
        Branch branch = requireNonNull(branches.get(branchId));
        conclude(branch, Response.REQUEST_TIMEOUT, branch.nextHop() + " did not answer");
        return answerIfAllConcluded();
    }

    /** 16.10. */
    CompletableFuture<Void> onCancel() {
        if (answered) {
            return Futures.done();
        }
        cancelBranches();
        return answerIfAllConcluded();
    }

    private void open(Routing.Target target) {
        Branch branch = new Branch(runtime.endpoint(), target);
        branches.put(branch.id(), branch);
        runtime.branches().put(branch.id(), this);
        try {
            branch.send();
        } catch (SipException e) {
            conclude(branch, Response.SERVICE_UNAVAILABLE, target.nextHop() + " cannot be reached"); // 16.9
        }
    }

    private CompletableFuture<Void> onSuccess(SIPResponse response) {
        if (!isInvite()) {
            return answered ? Futures.done() : answer(response);
        }
        SIPResponse first = accepted.putIfAbsent(Strings.nullToEmpty(response.getToTag()), response);
        if (first != null) {
            runtime.endpoint().sendStatelessly(first);
            return Futures.done();
        }
        if (answered) {
            // Another fork has answered too, or this one crossed our 487. Only the caller can end that dialog.
            return filtered(response).thenAccept(runtime.endpoint()::sendStatelessly);
        }
        cancelBranches(); // 16.7, step 10
        return answer(response);
    }

    private void cancelBranches() {
        if (cancelled || !isInvite()) {
            return;
        }
        cancelled = true;
        for (Branch branch : branches.values()) {
            branch.cancel();
            if (branch.isSilent()) {
                // Unlike 16.10, the caller need not wait for a hop that has not said a word to time out.
                conclude(branch, Response.REQUEST_TERMINATED, "cancelled before " + branch.nextHop() + " answered");
            }
        }
        restartTimer(TRANSACTION_TIME, () -> giveUp(Response.REQUEST_TERMINATED, "the callee did not answer CANCEL"));
    }

    private void restartTimerC() {
        if (!cancelled) {
            restartTimer(TIMER_C, () -> {
                CompletableFuture<Void> answer = giveUp(Response.REQUEST_TIMEOUT, "it rang too long");
                branches.values().forEach(Branch::cancel); // 16.8
                return answer;
            });
        }
    }

    private CompletableFuture<Void> giveUp(int status, String reason) {
        branches.values().forEach(branch -> conclude(branch, status, reason));
        return answerIfAllConcluded();
    }

    private void conclude(Branch branch, int status, String reason) {
        branch.conclude(runtime.endpoint().response(request, new SipRefusal(status, reason)));
    }

    /** 16.7, step 6: a 6xx wins, and otherwise the lowest class. */
    private CompletableFuture<Void> answerIfAllConcluded() {
        List<SIPResponse> outcomes = branches.values().stream()
                .flatMap(branch -> branch.outcome().stream())
                .toList();
        if (answered || outcomes.size() < branches.size()) {
            return Futures.done();
        }
        return answer(Collections.min(outcomes, Comparator.comparingInt(outcome -> outcome.getStatusCode() / 100 % 6)));
    }

    private CompletableFuture<Void> answer(SIPResponse response) {
        answered = true;
        restartTimer(isInvite() ? TRANSACTION_TIME : Duration.ZERO, this::forget);
        return forward(response);
    }

    private CompletableFuture<Void> forward(SIPResponse response) {
        return filtered(response).thenAccept(ready -> runtime.endpoint().respond(upstream, ready));
    }

    private CompletableFuture<SIPResponse> filtered(SIPResponse response) {
        return Futures.attempt(() -> filter.beforeForwarding(response))
                .handleAsync(
                        (done, failure) -> {
                            if (failure == null) {
                                return response;
                            }
                            if (response.isFinalResponse() && !isInvite()) {
                                return runtime.refuse(request, failure);
                            }
                            log.warn("A {} goes on as it is: {}", response.getStatusCode(), Futures.describe(failure));
                            return response;
                        },
                        runtime.workers());
    }

    private CompletableFuture<Void> forget() {
        branches.values().forEach(Branch::abandon);
        branches.keySet().forEach(runtime.branches()::remove);
        return Futures.done();
    }

    private void restartTimer(Duration delay, Supplier<CompletableFuture<Void>> event) {
        timer.cancel();
        timer = runtime.workers().after(delay, () -> runtime.inOrder(request, event));
    }

    private boolean isInvite() {
        return request.getMethod().equals(Request.INVITE);
    }

    private static boolean isSuccess(SIPResponse response) {
        return response.getStatusCode() / 100 == 2;
    }
}
