package org.imstier.pcscf.call;

import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.sdp.Exchange;
import org.imstier.policy.sdp.Party;
import org.jspecify.annotations.Nullable;

/**
 * The offer/answer state toward one callee (RFC 6337). An offer that comes in a request is not kept here: it takes
 * effect with its answer.
 *
 * @param exchange the last that was completed
 * @param awaitingAnswer an offer that came in a response, to be answered by PRACK or ACK
 * @param everTwoWay the m= lines on which media has flowed both ways
 * @param earlyGates what P-Early-Media has last allowed for each m= line; empty if it has not been sent
 */
record OfferAnswerState(
        String calleeTag,
        @Nullable Exchange exchange,
        @Nullable Exchange awaitingAnswer,
        List<Integer> everTwoWay,
        List<FlowStatus> earlyGates) {
    OfferAnswerState {
        // Absent from what earlier releases stored.
        earlyGates = requireNonNullElse(earlyGates, List.of());
    }

    static OfferAnswerState early(String calleeTag) {
        return new OfferAnswerState(calleeTag, null, null, List.of(), List.of());
    }

    /** The exchange that describes the dialog's media now. */
    Optional<Exchange> current() {
        return Optional.ofNullable(exchange != null ? exchange : awaitingAnswer);
    }

    OfferAnswerState completed(Exchange answered) {
        Set<Integer> twoWay = new LinkedHashSet<>(everTwoWay);
        twoWay.addAll(answered.twoWayLines());
        return new OfferAnswerState(calleeTag, answered, null, List.copyOf(twoWay), earlyGates);
    }

    OfferAnswerState offeredInResponse(Party offerer, String offer) {
        return new OfferAnswerState(calleeTag, exchange, new Exchange(offerer, offer, null), everTwoWay, earlyGates);
    }

    OfferAnswerState gatedBy(List<FlowStatus> gates) {
        return new OfferAnswerState(calleeTag, exchange, awaitingAnswer, everTwoWay, gates);
    }

    OfferAnswerState answeredInRequest(String answer) {
        return awaitingAnswer == null
                ? this
                : completed(new Exchange(awaitingAnswer.offerer(), awaitingAnswer.offer(), answer));
    }

    /** Applies other SDP in a later response of one transaction, as early media servers send to move media. */
    OfferAnswerState repeated(Party party, String sdp) {
        if (awaitingAnswer != null || exchange == null) {
            return offeredInResponse(party, sdp);
        }
        return completed(
                exchange.offerer() == party
                        ? new Exchange(party, sdp, exchange.answer())
                        : new Exchange(exchange.offerer(), exchange.offer(), sdp));
    }
}
