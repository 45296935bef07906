package org.imstier.sip.transaction;

import com.google.common.base.Throwables;
import java.time.Duration;
import java.util.function.Consumer;
import org.imstier.common.concurrent.Futures;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.transport.Hop;

/** Sends one request until it is answered (RFC 3261 17.1, RFC 6026 7.2). */
public final class ClientTransaction {
    /** Gets a final response or a failure, and afterwards nothing but the further 2xx of an INVITE. */
    public interface Listener {
        void onResponse(SipResponse response);

        void onTimeout();

        void onTransportError(String reason);
    }

    private enum State {
        /** Also the state Trying of a request other than INVITE. */
        CALLING,
        PROCEEDING,
        COMPLETED,
        /** Only Timer M is left, which {@link Transactions} runs. */
        ACCEPTED,
        TERMINATED
    }

    private final Transactions layer;
    private final String key;
    private final SipRequest request;
    private final Hop hop;
    private final Listener listener;

    private final Alarm retransmission;
    private final Alarm lifetime;
    private State state = State.CALLING;

    ClientTransaction(Transactions layer, String key, SipRequest request, Hop hop, Listener listener) {
        this.layer = layer;
        this.key = key;
        this.request = request;
        this.hop = hop;
        this.listener = listener;

        this.retransmission = new Alarm(layer.loop);
        this.lifetime = new Alarm(layer.loop);
    }

    public SipRequest request() {
        return request;
    }

    public Hop hop() {
        return hop;
    }

    /** Sends no more copies, but still listens for a response. */
    public void stopRetransmitting() {
        retransmission.clear();
    }

    /** An INVITE that has had a provisional response has no timer of its own, and is ended by its sender. */
    public void abandon() {
        if (state == State.PROCEEDING) {
            terminate();
        }
    }

    /** Has the further 2xx of an accepted INVITE go to {@code successor}, so that its listener need not be kept. */
    public void leaveTo(Consumer<SipResponse> successor) {
        if (state == State.ACCEPTED) {
            layer.passFurther2xx(key, hop, successor);
        }
    }

    void start() {
        lifetime.set(layer.timers.timeout(), () -> fail(listener::onTimeout)); // B and F
        if (!isReliable()) {
            retransmitAfter(layer.timers.t1());
        }
        send();
    }

    void onResponse(SipResponse response) {
        switch (state) {
            case CALLING, PROCEEDING -> {
                if (response.isProvisional()) {
                    proceed();
                } else {
                    complete(response);
                }
                listener.onResponse(response);
            }
            case COMPLETED -> {
                if (response.isFailure()) {
                    acknowledge(response);
                }
            }
            case ACCEPTED, TERMINATED -> {}
        }
    }

    /** A peer that has responded has the request, and may send the rest over a new connection (RFC 3261 18.2.2). */
    void onConnectionClosed() {
        if (state == State.CALLING) {
            fail(() -> listener.onTransportError("the connection was closed"));
        }
    }

    private void proceed() {
        state = State.PROCEEDING;
        if (isInvite()) {
            retransmission.clear();
            lifetime.clear();
        }
    }

    private void complete(SipResponse response) {
        retransmission.clear();
        if (isInvite() && response.isSuccess()) {
            terminate();
            state = State.ACCEPTED;
            leaveTo(listener::onResponse);
            return;
        }
        if (!isInvite()) {
            // Timer K would only absorb repeats, and a response that matches nothing is dropped anyway.
            terminate();
            return;
        }
        state = State.COMPLETED;
        acknowledge(response);
        lifetime.set(isReliable() ? Duration.ZERO : layer.timers.timeout(), this::terminate); // D
    }

    /** Timers A and E. */
    private void retransmitAfter(Duration pause) {
        retransmission.set(pause, () -> {
            if (isInvite()) {
                retransmitAfter(pause.multipliedBy(2));
            } else {
                retransmitAfter(state == State.PROCEEDING ? layer.timers.t2() : layer.timers.doubledUpToT2(pause));
            }
            send();
        });
    }

    /**
     * A failure is reported in a later turn of the loop, so that a listener never runs inside the call that started it.
     */
    private void send() {
        Futures.detach(layer.sender.send(request, hop), failure -> {
            String reason = Futures.describe(Throwables.getRootCause(failure));
            layer.loop.execute(() -> fail(() -> listener.onTransportError(reason)));
        });
    }

    /** Sends the ACK of a failure once. If the ACK is lost, the peer retransmits its response. */
    private void acknowledge(SipResponse failure) {
        Futures.detach(layer.sender.send(request.toAck(failure), hop), lost -> {});
    }

    private void fail(Runnable report) {
        if (state == State.CALLING || state == State.PROCEEDING) {
            terminate();
            report.run();
        }
    }

    private void terminate() {
        state = State.TERMINATED;
        retransmission.clear();
        lifetime.clear();
        layer.removeClient(key, hop);
    }

    private boolean isInvite() {
        return request.is(Method.INVITE);
    }

    private boolean isReliable() {
        return hop.address().transport().isReliable();
    }
}
