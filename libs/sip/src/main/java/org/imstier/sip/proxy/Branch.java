package org.imstier.sip.proxy;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import org.imstier.sip.message.Headers;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.imstier.sip.transaction.Alarm;
import org.imstier.sip.transaction.ClientTransaction;
import org.imstier.sip.transport.Hop;
import org.jspecify.annotations.Nullable;

/** Takes a request to one target: it tries each hop in turn, and cancels the one that has it. */
final class Branch {
    /** Gets a branch's responses, or else one failure if no final response comes. */
    interface Listener {
        /** @param response as it came, with our Via */
        void onResponse(SipResponse response);

        void onFailure(SipRefusal failure);
    }

    /** How far an attempt has come. CANCEL may only follow a provisional response (RFC 3261 9.1). */
    private enum State {
        CALLING,
        PROCEEDING,
        /** Given up before any response; the CANCEL waits for one. */
        CANCEL_PENDING,
        CANCEL_SENT,
        OVER
    }

    private final ProxyRuntime runtime;
    private final Target target;
    private final Listener listener;
    private final Queue<Hop> untried;
    private final Alarm failoverTimer;
    private @Nullable Attempt current;
    private @Nullable ClientTransaction accepted;

    Branch(ProxyRuntime runtime, Target target, Listener listener) {
        this.runtime = runtime;
        this.target = target;
        this.listener = listener;
        this.untried = new ArrayDeque<>(runtime.hopsOf(target));
        this.failoverTimer = new Alarm(runtime.loop());
    }

    void start() {
        Attempt attempt = new Attempt(untried.remove());
        current = attempt;
        attempt.send();
        if (hasAnotherServer()) {
            failoverTimer.set(
                    runtime.configuration().failoverTimeout(),
                    () -> attempt.fail(Status.REQUEST_TIMEOUT, "did not answer"));
        }
    }

    /** @param reason the Reason header for the CANCEL, if there is one */
    void cancel(Headers reason) {
        untried.clear();
        failoverTimer.clear();
        requireNonNull(current).cancel(reason);
    }

    /** Has the further 2xx of the hop that has accepted an INVITE go to {@code successor}. */
    void leaveTo(Consumer<SipResponse> successor) {
        requireNonNull(accepted).leaveTo(successor);
    }

    private boolean hasAnotherServer() {
        return target.kind() == Target.Kind.SERVERS && !untried.isEmpty();
    }

    /** The request at one hop. It is still listened to after the next has taken over, in case it was only slow. */
    private final class Attempt implements ClientTransaction.Listener {
        private final Hop hop;
        private State state = State.CALLING;
        private boolean givenUp;
        private Headers cancelReason = Headers.NONE;
        private @Nullable ClientTransaction transaction;

        Attempt(Hop hop) {
            this.hop = hop;
        }

        void send() {
            transaction = runtime.transactions().send(target.requestFor().apply(hop), hop, this);
        }

        @Override
        public void onResponse(SipResponse response) {
            boolean awaited = isAwaited();
            if (awaited) {
                failoverTimer.clear();
                runtime.failedHops().remove(hop);
            }
            if (response.is(Status.SERVICE_UNAVAILABLE) && awaited && hasAnotherServer()) {
                state = State.OVER;
                failOver("answered 503");
                return;
            }
            advance(response);
            if (response.isSuccess()) {
                accepted = transaction;
            }
            // A 2xx makes a dialog whenever it comes, and only the caller can end that.
            if (awaited || response.isSuccess()) {
                listener.onResponse(response);
            }
        }

        @Override
        public void onTimeout() {
            fail(Status.REQUEST_TIMEOUT, "did not answer");
        }

        @Override
        public void onTransportError(String reason) {
            fail(target.kind().unreachable(), "cannot be reached: " + reason);
        }

        void fail(Status status, String what) {
            if (!isAwaited()) {
                return;
            }
            failoverTimer.clear();
            giveUp();
            if (untried.isEmpty()) {
                listener.onFailure(new SipRefusal(status, hop + " " + what));
            } else {
                failOver(what);
            }
        }

        void cancel(Headers reason) {
            cancelReason = reason;
            switch (state) {
                // Unlike 16.10, the caller need not wait for a hop that has not said a word to time out.
                case CALLING -> fail(Status.REQUEST_TERMINATED, "had not answered when the request was cancelled");
                case PROCEEDING -> sendCancel();
                case CANCEL_PENDING, CANCEL_SENT, OVER -> {}
            }
        }

        private void advance(SipResponse response) {
            if (!response.isProvisional()) {
                state = State.OVER;
            } else if (state == State.CALLING) {
                state = State.PROCEEDING;
            } else if (state == State.CANCEL_PENDING) {
                sendCancel();
            }
        }

        private void giveUp() {
            givenUp = true;
            ClientTransaction sent = requireNonNull(transaction);
            sent.stopRetransmitting();
            if (state == State.CALLING && sent.request().is(Method.INVITE)) {
                state = State.CANCEL_PENDING;
            }
        }

        private void failOver(String what) {
            if (target.kind() == Target.Kind.SERVERS) {
                runtime.failedHops().add(hop, "it " + what);
            } else if (hop.onlyIfLarge()) {
                // A UE that drops the SYN would otherwise hold up each large request.
                runtime.failedHops().add(hop);
            }
            start();
        }

        /** If no final response follows within 64*T1, the INVITE counts as cancelled all the same (RFC 3261 9.1). */
        private void sendCancel() {
            state = State.CANCEL_SENT;
            ClientTransaction invite = requireNonNull(transaction);
            Runnable unanswered = () -> {
                invite.abandon();
                fail(Status.REQUEST_TERMINATED, "did not answer CANCEL");
            };
            new Alarm(runtime.loop()).set(runtime.configuration().timers().timeout(), unanswered);
            runtime.transactions().cancel(invite, cancelReason, new ClientTransaction.Listener() {
                @Override
                public void onResponse(SipResponse response) {}

                @Override
                public void onTimeout() {}

                @Override
                public void onTransportError(String reason) {
                    unanswered.run();
                }
            });
        }

        private boolean isAwaited() {
            return !givenUp && state != State.OVER;
        }
    }
}
