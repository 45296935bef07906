package org.imstier.pcscf.call;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;
import org.imstier.common.data.Octets;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.net.IpAddress;
import org.imstier.pcscf.media.Exchange;
import org.imstier.pcscf.media.Party;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.ServiceInformation;
import org.jspecify.annotations.Nullable;

/**
 * One UE's side of a call, and its AF session.
 *
 * @param invited the offer of the INVITE, until the call is answered
 * @param dialogs one for each callee that has answered early, the most recently changed last; then only the one that
 *     won
 * @param deadline when the session ends unless the call shows a sign of life
 */
record Call(
        SessionId session,
        IpAddress address,
        PublicIdentity identity,
        State state,
        @Nullable Exchange invited,
        List<Dialog> dialogs,
        Authorization authorization,
        Instant deadline) {
    private static final int MAX_EARLY_DIALOGS = 16;

    /** A call that has ended has no record. */
    enum State {
        EARLY,
        CONFIRMED
    }

    /**
     * What the PDF has last acknowledged.
     *
     * @param token null before its first answer
     * @param retryAt set while the PDF has yet to hear of a change
     */
    record Authorization(
            ServiceInformation service,
            @Nullable Octets token,
            @Nullable Instant retryAt) {
        static final Authorization NONE = new Authorization(ServiceInformation.NONE, null, null);

        Authorization retryingAt(@Nullable Instant time) {
            return new Authorization(service, token, time);
        }
    }

    /** Changes a dialog, which is made if the call is still early. Those of the forks that lost are ignored. */
    Call inDialog(String calleeTag, UnaryOperator<Dialog> change) {
        Optional<Dialog> known = dialog(calleeTag);
        if (known.isEmpty() && (state == State.CONFIRMED || dialogs.size() >= MAX_EARLY_DIALOGS)) {
            return this;
        }
        Dialog changed = change.apply(known.orElse(Dialog.early(calleeTag)));
        List<Dialog> others =
                Lists.without(dialogs, dialog -> dialog.calleeTag().equals(calleeTag));
        return new Call(
                session,
                address,
                identity,
                state,
                invited,
                Lists.put(others, changed, Dialog::calleeTag),
                authorization,
                deadline);
    }

    /** The first 2xx decides which dialog the call is. */
    Call confirmed(String calleeTag) {
        if (state == State.CONFIRMED) {
            return this;
        }
        Dialog winner = dialog(calleeTag).orElse(Dialog.early(calleeTag));
        return new Call(session, address, identity, State.CONFIRMED, null, List.of(winner), authorization, deadline);
    }

    boolean awaitsAnswerFrom(String calleeTag, Party party) {
        return dialog(calleeTag)
                .map(Dialog::awaitingAnswer)
                .filter(offer -> offer.offerer() != party)
                .isPresent();
    }

    boolean isConfirmedAs(String calleeTag) {
        return state == State.CONFIRMED && dialog(calleeTag).isPresent();
    }

    /** What the PDF should know of the call. It stays as it was for as long as there is no SDP to tell from. */
    ServiceInformation serviceInformation(EarlyMedia earlyMedia) {
        FlowStatus permitted = state == State.CONFIRMED ? FlowStatus.ENABLED : earlyMedia.permitted();
        for (int i = dialogs.size() - 1; i >= 0; i--) {
            Dialog dialog = dialogs.get(i);
            Exchange exchange = dialog.exchange() != null ? dialog.exchange() : dialog.awaitingAnswer();
            if (exchange != null) {
                return describe(exchange, dialog.everTwoWay(), permitted);
            }
        }
        return invited == null ? authorization.service() : describe(invited, List.of(), permitted);
    }

    Call with(Authorization changed) {
        return new Call(session, address, identity, state, invited, dialogs, changed, deadline);
    }

    Call until(Instant newDeadline) {
        return new Call(session, address, identity, state, invited, dialogs, authorization, newDeadline);
    }

    Optional<Instant> dueAt() {
        return Stream.concat(Stream.of(deadline), Stream.ofNullable(authorization.retryAt()))
                .min(Comparator.naturalOrder());
    }

    /** An offer reserves rates, but opens no gate before it has been answered. */
    private ServiceInformation describe(Exchange exchange, List<Integer> everTwoWay, FlowStatus permitted) {
        return exchange.toServiceInformation(
                address, everTwoWay, exchange.answer() == null ? FlowStatus.DISABLED : permitted);
    }

    private Optional<Dialog> dialog(String calleeTag) {
        return Lists.find(dialogs, dialog -> dialog.calleeTag().equals(calleeTag));
    }
}
