package org.imstier.sip.transaction;

import java.time.Duration;
import java.util.function.Consumer;
import org.imstier.sip.message.Method;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.transport.TransportAddress;
import org.jspecify.annotations.Nullable;

/** Answers one request, and its retransmissions in the same way (RFC 3261 17.2, RFC 6026 7.1). */
public final class ServerTransaction {
    private enum State {
        /** Also the state Trying, while there is no response to retransmit. */
        PROCEEDING,
        COMPLETED,
        CONFIRMED,
        /** Nothing is left, or only Timer J or L, which {@link Transactions} runs. */
        TERMINATED
    }

    private final Transactions layer;
    private final String key;
    private final SipRequest request;
    private final boolean isInvite;
    private final ReturnPath returnPath;

    private final Alarm retransmission;
    private final Alarm lifetime;
    private State state = State.PROCEEDING;

    private @Nullable SipResponse last;
    private byte[] lastSent = {};
    private @Nullable Consumer<SipRequest> onCancel;

    ServerTransaction(Transactions layer, String key, SipRequest request, ReturnPath returnPath) {
        this.layer = layer;
        this.key = key;
        this.request = request;
        this.isInvite = request.is(Method.INVITE);
        this.returnPath = returnPath;

        this.retransmission = new Alarm(layer.loop);
        this.lifetime = new Alarm(layer.loop);
    }

    public SipRequest request() {
        return request;
    }

    public TransportAddress source() {
        return returnPath.source();
    }

    /** What to do with a CANCEL that comes before the final response. The CANCEL itself has been answered. */
    public void whenCancelled(Consumer<SipRequest> action) {
        onCancel = action;
    }

    /**
     * After the final response only a 2xx to an INVITE is still sent, since each one makes a dialog (RFC 3261 16.7,
     * step 5).
     */
    public void respond(SipResponse response) {
        if (state == State.PROCEEDING) {
            last = response;
            send(response);
            if (!response.isProvisional()) {
                complete(response);
            }
        } else if (isInvite && response.isSuccess()) {
            send(response);
        }
    }

    /** The octets of the response that was last sent. They must not be changed. */
    public byte[] lastSent() {
        return lastSent;
    }

    /** Ends a transaction that is to get no final response. Repeats of its request are still absorbed. */
    public void abandon() {
        if (state == State.PROCEEDING) {
            terminate();
            layer.absorbRepeats(key);
        }
    }

    void onRetransmission() {
        if (last != null && (state == State.PROCEEDING || state == State.COMPLETED)) {
            send(last);
        }
    }

    void onAck() {
        if (state == State.COMPLETED) {
            state = State.CONFIRMED;
            retransmission.clear();
            lifetime.set(isReliable() ? Duration.ZERO : layer.timers.t4(), this::terminate); // I
        }
    }

    void cancel(SipRequest cancel) {
        if (onCancel != null) {
            onCancel.accept(cancel);
        }
    }

    private void complete(SipResponse response) {
        onCancel = null;
        if (isInvite && response.isFailure()) {
            state = State.COMPLETED;
            lifetime.set(layer.timers.timeout(), this::terminate); // H
            if (!isReliable()) {
                retransmitAfter(layer.timers.t1(), response);
            }
            return;
        }
        terminate();
        if (isInvite) {
            layer.absorbRepeats(key);
        } else if (!isReliable()) {
            layer.answerRepeats(key, lastSent);
        }
    }

    /** Timer G. */
    private void retransmitAfter(Duration pause, SipResponse response) {
        retransmission.set(pause, () -> {
            retransmitAfter(layer.timers.doubledUpToT2(pause), response);
            send(response);
        });
    }

    private void send(SipResponse response) {
        lastSent = response.encode();
        returnPath.send(response, lastSent, layer.sender);
    }

    private void terminate() {
        state = State.TERMINATED;
        retransmission.clear();
        layer.removeServer(key);
    }

    private boolean isReliable() {
        return source().transport().isReliable();
    }
}
