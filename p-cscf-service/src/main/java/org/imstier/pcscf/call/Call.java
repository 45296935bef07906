package org.imstier.pcscf.call;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Comparators;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.net.IpAddress;
import org.imstier.pcscf.emergency.EmergencyService;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.sdp.Exchange;
import org.imstier.policy.sdp.Party;
import org.imstier.sip.message.SipMessage;
import org.jspecify.annotations.Nullable;

/**
 * One UE's side of a call, and its AF session.
 *
 * @param invited the offer of the INVITE, until the call is answered
 * @param dialogs one for each callee that has answered early, the most recently changed last; then only the one that
 *     won
 * @param deadline when the call ends unless it shows a sign of life
 * @param signalling null in what earlier releases stored
 * @param ending null if at the deadline there will be nobody to tell
 * @param emergency null unless it is an emergency call
 * @param ringing the Request-URI of each INVITE that awaits its final response. There are several when the core forks
 *     to contacts that share a flow
 */
record Call(
        SessionId session,
        IpAddress address,
        PublicIdentity identity,
        State state,
        @Nullable Exchange invited,
        List<OfferAnswerState> dialogs,
        Authorization authorization,
        Instant deadline,
        @Nullable DialogState signalling,
        @Nullable PlannedRelease ending,
        @Nullable EmergencyService emergency,
        List<String> ringing) {
    private static final int MAX_EARLY_DIALOGS = 16;
    private static final List<FlowStatus> CLOSED = List.of(FlowStatus.DISABLED);

    Call {
        // Absent from what earlier releases stored.
        ringing = requireNonNullElse(ringing, List.of());
    }

    /** A call that has ended has no record. */
    enum State {
        EARLY,
        CONFIRMED
    }

    /** Changes a dialog, or makes it if the call is still early. Forks that have lost are ignored. */
    Call inDialog(String calleeTag, UnaryOperator<OfferAnswerState> change) {
        Optional<OfferAnswerState> known = dialog(calleeTag);
        if (known.isEmpty() && (state == State.CONFIRMED || dialogs.size() >= MAX_EARLY_DIALOGS)) {
            return this;
        }
        OfferAnswerState changed = change.apply(known.orElse(OfferAnswerState.early(calleeTag)));
        List<OfferAnswerState> all = dialogsOtherThan(calleeTag);
        all.add(changed);
        return edit(copy -> copy.dialogs = List.copyOf(all));
    }

    Call withoutEarlyDialog(String calleeTag) {
        return state == State.CONFIRMED ? this : edit(copy -> copy.dialogs = List.copyOf(dialogsOtherThan(calleeTag)));
    }

    /**
     * The first 2xx decides which dialog the call is. One without an answer leaves the offer, with its gates closed.
     */
    Call confirmed(String calleeTag) {
        if (state == State.CONFIRMED) {
            return this;
        }
        OfferAnswerState winner =
                dialog(calleeTag).orElse(new OfferAnswerState(calleeTag, null, invited, List.of(), List.of()));
        return edit(copy -> {
            copy.state = State.CONFIRMED;
            copy.invited = null;
            copy.dialogs = List.of(winner);
            copy.ringing = List.of();
        });
    }

    Optional<OfferAnswerState> dialog(String calleeTag) {
        for (OfferAnswerState dialog : dialogs) {
            if (dialog.calleeTag().equals(calleeTag)) {
                return Optional.of(dialog);
            }
        }
        return Optional.empty();
    }

    boolean awaitsAnswerFrom(String calleeTag, Party party) {
        return dialog(calleeTag)
                .map(OfferAnswerState::awaitingAnswer)
                .filter(offer -> offer.offerer() != party)
                .isPresent();
    }

    boolean isConfirmedAs(String calleeTag) {
        return state == State.CONFIRMED && dialog(calleeTag).isPresent();
    }

    /** Whether the call has media that it could go on with if a change were refused. */
    boolean isEstablished() {
        return state == State.CONFIRMED && dialogs.get(0).exchange() != null;
    }

    boolean isForked() {
        return state == State.EARLY
                && (dialogs.size() > 1 || authorization.standing() == Authorization.Standing.FORKED);
    }

    /** What the policy server should know of each dialog, the latest last. Empty while there is no SDP to tell from. */
    List<ServiceInformation> services(CallPolicy policy) {

        List<ServiceInformation> services = new ArrayList<>();
        for (OfferAnswerState dialog : dialogs) {
            dialog.current()
                    .ifPresent(exchange ->
                            services.add(describe(exchange, dialog.everTwoWay(), gates(dialog, policy), policy)));
        }
        return services.isEmpty() && invited != null ? List.of(describe(invited, List.of(), CLOSED, policy)) : services;
    }

    /**
     * The present media with what a new offer adds to it: more lines, or a higher rate toward its offerer. Gates and
     * filters stay as they are, so that media is not cut while the offer waits for its answer.
     */
    ServiceInformation grownBy(Exchange offer, CallPolicy policy) {
        Direction toOfferer = offer.offerer() == Party.UE ? Direction.DOWNLINK : Direction.UPLINK;
        return authorization.service().grownBy(describe(offer, List.of(), CLOSED, policy), toOfferer);
    }

    Call with(Authorization changed) {
        return edit(copy -> copy.authorization = changed);
    }

    Call withRinging(List<String> changed) {
        return edit(copy -> copy.ringing = changed);
    }

    /** Whether an INVITE to that contact is another fork of this call, and no loop. */
    boolean mayAlsoRing(String uri) {
        return state == State.EARLY
                && !ringing.isEmpty()
                && !ringing.contains(uri)
                && ringing.size() < MAX_EARLY_DIALOGS;
    }

    /** Applies a message's P-Early-Media. The trust boundary has already removed any that a UE has sent. */
    Call gatedBy(SipMessage message, String calleeTag) {
        List<FlowStatus> gates = state == State.EARLY && signalling != null
                ? EarlyMediaHeader.gatesIn(message, signalling.caller())
                : List.of();
        return gates.isEmpty() ? this : inDialog(calleeTag, dialog -> dialog.gatedBy(gates));
    }

    Call mapDialogState(UnaryOperator<DialogState> change) {
        return signalling == null ? this : edit(copy -> copy.signalling = change.apply(signalling));
    }

    /** Sets the deadline and what happens then, unless a release has been decided already. */
    Call endingAt(Instant time, @Nullable PlannedRelease why) {
        return ending != null && ending.isDecided() ? this : postponedTo(time).edit(copy -> copy.ending = why);
    }

    Call postponedTo(Instant time) {
        return edit(copy -> copy.deadline = time);
    }

    Optional<Instant> dueAt() {
        return Optional.of(Comparators.min(deadline, requireNonNullElse(authorization.retryAt(), deadline)));
    }

    private List<OfferAnswerState> dialogsOtherThan(String calleeTag) {
        List<OfferAnswerState> others = new ArrayList<>(dialogs);
        others.removeIf(dialog -> dialog.calleeTag().equals(calleeTag));
        return others;
    }

    private Call edit(Consumer<Copy> change) {
        Copy copy = new Copy();
        change.accept(copy);
        return copy.toCall();
    }

    private List<FlowStatus> gates(OfferAnswerState dialog, CallPolicy policy) {
        if (state == State.CONFIRMED) {
            return List.of(FlowStatus.ENABLED);
        }
        if (!dialog.earlyGates().isEmpty()) {
            return dialog.earlyGates();
        }
        return List.of(emergency == null ? policy.earlyMedia().permitted() : FlowStatus.ENABLED);
    }

    /** An offer reserves rates, but opens no gate before it has been answered. */
    private ServiceInformation describe(
            Exchange exchange, List<Integer> everTwoWay, List<FlowStatus> permitted, CallPolicy policy) {
        return exchange.toServiceInformation(
                address, everTwoWay, exchange.answer() == null ? CLOSED : permitted, policy.defaultRates());
    }

    /** The components that change in a call's life. */
    private final class Copy {
        State state = state();

        @Nullable
        Exchange invited = invited();

        List<OfferAnswerState> dialogs = dialogs();
        Authorization authorization = authorization();
        Instant deadline = deadline();

        @Nullable
        DialogState signalling = signalling();

        @Nullable
        PlannedRelease ending = ending();

        List<String> ringing = ringing();

        Call toCall() {
            return new Call(
                    session,
                    address,
                    identity,
                    state,
                    invited,
                    dialogs,
                    authorization,
                    deadline,
                    signalling,
                    ending,
                    emergency,
                    ringing);
        }
    }
}
