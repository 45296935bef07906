package org.imstier.sip.proxy;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.util.Optional;
import javax.sip.ClientTransaction;
import javax.sip.SipException;
import org.imstier.common.concurrent.Futures;
import org.imstier.sip.message.SipPeer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One forwarded copy of a request, and its client transaction. Only its {@link ResponseContext} touches it. */
final class Branch {
    private static final Logger log = LoggerFactory.getLogger(Branch.class);

    /** How far the branch has come. CANCEL may only follow a provisional response (RFC 3261 9.1). */
    private enum State {
        CALLING,
        PROCEEDING,
        /** Given up before any response; the CANCEL waits for one. */
        CANCEL_PENDING,
        CANCEL_SENT,
        ANSWERED
    }

    private final SipEndpoint endpoint;
    private final Routing.Target target;
    private final String id;
    private State state = State.CALLING;
    private @Nullable ClientTransaction transaction;
    private @Nullable SIPResponse outcome;

    Branch(SipEndpoint endpoint, Routing.Target target) {
        this.endpoint = endpoint;
        this.target = target;
        this.id = endpoint.prepare(target);
    }

    String id() {
        return id;
    }

    SipPeer nextHop() {
        return target.nextHop();
    }

    void send() throws SipException {
        transaction = endpoint.newClientTransaction(target.request());
        transaction.sendRequest();
    }

    /** The final response that counts for this branch: the next hop's, or ours in its place. */
    Optional<SIPResponse> outcome() {
        return Optional.ofNullable(outcome);
    }

    void conclude(SIPResponse response) {
        outcome = requireNonNullElse(outcome, response);
    }

    void onProvisional() {
        switch (state) {
            case CALLING -> state = State.PROCEEDING;
            case CANCEL_PENDING -> sendCancel();
            case PROCEEDING, CANCEL_SENT, ANSWERED -> {}
        }
    }

    void onFinal() {
        state = State.ANSWERED;
    }

    void cancel() {
        switch (state) {
            case CALLING -> state = State.CANCEL_PENDING;
            case PROCEEDING -> sendCancel();
            case CANCEL_PENDING, CANCEL_SENT, ANSWERED -> {}
        }
    }

    boolean isSilent() {
        return state == State.CALLING || state == State.CANCEL_PENDING;
    }

    /** JAIN-SIP keeps an INVITE transaction that has had a provisional response for ever, unless it is ended. */
    void abandon() {
        if (transaction != null && state != State.ANSWERED) {
            try {
                transaction.terminate();
            } catch (SipException e) {
                log.warn("A transaction toward {} could not be ended: {}", nextHop(), Futures.describe(e));
            }
        }
    }

    private void sendCancel() {
        state = State.CANCEL_SENT;
        try {
            SIPRequest cancel = (SIPRequest) requireNonNull(transaction).createCancel();
            cancel.setApplicationData(nextHop());
            endpoint.newClientTransaction(cancel).sendRequest();
        } catch (SipException e) {
            log.info("CANCEL could not be sent to {}: {}", nextHop(), Futures.describe(e));
        }
    }
}
