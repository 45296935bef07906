package org.imstier.pdf.domain.af;

import static com.google.common.collect.Iterables.tryFind;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.google.common.collect.Iterables;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.imstier.common.data.Lists;
import org.imstier.common.data.Octets;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.RefusalException;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.FlowAuthorizer;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.token.TokenId;
import org.jspecify.annotations.Nullable;

/**
 * One call, as its application function described it.
 *
 * @param af null for an AF that takes no requests
 * @param address null if the AF has not said whose call it is
 * @param tokenId names the call, and is the id of its token unless that is a group's
 * @param forks while the call is forked, the most that its earlier dialogs have asked for each flow
 * @param provisional what the AF's next final request settles
 * @param abort set from the loss of its last bearer until the AF has been told
 */
public record AfSession(
        SessionId id,
        @Nullable PeerName af,
        @Nullable UeAddress address,
        TokenId tokenId,
        Octets token,
        ServiceInformation service,
        List<ForkedFlow> forks,
        @JsonProperty("negotiation") ProvisionalMedia provisional,
        @Nullable RetrySchedule abort,
        @JsonProperty("terms") AfSessionAttributes attributes,
        @JsonProperty("allowance") GrantedQos granted,
        BearerStatus bearers) {
    private static final int MAX_FLOWS = 256;
    private static final int MAX_FILTERS_PER_FLOW = 64;
    private static final Duration ABORT_RETRY_TIME = Duration.ofMinutes(10);

    /** One flow, widened to what all the earlier dialogs of a forked call have asked for. */
    public record ForkedFlow(FlowId id, AuthorizedFlow flow) {}

    public AfSession {
        // Absent from what earlier releases stored.
        forks = List.copyOf(requireNonNullElse(forks, List.of()));
        provisional = requireNonNullElse(provisional, ProvisionalMedia.SETTLED);
        attributes = AfSessionAttributes.restored(attributes, af);
        granted = requireNonNullElse(granted, GrantedQos.NONE);
        bearers = requireNonNullElse(bearers, BearerStatus.NONE);
    }

    public static AfSession open(
            SessionId id,
            @Nullable PeerName af,
            @Nullable UeAddress address,
            TokenId call,
            Octets token,
            AfSessionAttributes attributes) {
        return new AfSession(
                id,
                af,
                address,
                call,
                token,
                ServiceInformation.NONE,
                List.of(),
                ProvisionalMedia.SETTLED,
                null,
                attributes,
                GrantedQos.NONE,
                BearerStatus.NONE);
    }

    /**
     * The session with this media from now on.
     *
     * @param forked whether the media is that of one more early dialog, so that what is authorized now stays so (TS
     *     29.209 A.1)
     */
    public AfSession describedAs(ServiceInformation media, boolean forked) {
        List<ForkedFlow> earlier = forked
                ? flows().entrySet().stream()
                        .map(flow -> new ForkedFlow(flow.getKey(), flow.getValue()))
                        .toList()
                : List.of();
        checkSize(media, earlier);
        return new AfSession(
                id,
                af,
                address,
                tokenId,
                token,
                media,
                earlier,
                new ProvisionalMedia(forked, null),
                abort,
                attributes,
                granted,
                bearers);
    }

    public Map<FlowId, AuthorizedFlow> flows() {
        Map<FlowId, AuthorizedFlow> flows = new LinkedHashMap<>();
        for (ForkedFlow fork : forks) {
            flows.put(fork.id(), fork.flow());
        }
        FlowAuthorizer.authorize(service)
                .forEach((flowId, flow) ->
                        flows.merge(flowId, granted.applyTo(flowId, flow), AuthorizedFlow::widenedBy));
        bearers.keepInForce(flows);
        return flows;
    }

    public AfKind kind() {
        return attributes.via();
    }

    /** Whether this is the session that our P-CSCF keeps for a registration, and so no call. */
    public boolean isOfARegistration() {
        return id.signallingFlow().isPresent();
    }

    /** The UE's addresses, as far as the AF has named them. */
    public List<UeAddress> addresses() {
        return Lists.ofPresent(address, attributes.secondAddress());
    }

    public boolean isForked() {
        // Earlier releases stored the forks alone.
        return provisional.forked() || !forks.isEmpty();
    }

    public boolean isAborted() {
        return bearers.abortCause() != null;
    }

    /** The id in the session's token: the group's for a group call. */
    public TokenId presentedAs() {
        GroupCall call = attributes.group();
        return call == null ? tokenId : call.group();
    }

    /**
     * Names the flow group or the call group that a flow belongs to. Only flows of one group share a context; empty if
     * the flow has no group.
     */
    public Optional<String> groupOf(FlowId flow) {
        if (attributes.group() != null) {
            return Optional.of(presentedAs().toString());
        }
        return tryFind(granted.groups(), group -> group.includes(flow))
                .toJavaUtil()
                .map(group -> tokenId + "-" + granted.groups().indexOf(group));
    }

    /**
     * Notes that flows have lost their bearers. With the {@code last} of them the session is aborted, and that only
     * once.
     */
    public AfSession released(List<FlowId> gone, ReleaseCause why, boolean last, Instant now) {
        if (isAborted()) {
            return with(bearers.releasedSilently(gone));
        }
        AfSession marked = with(bearers.released(gone, why, last));
        return last && af != null ? marked.with(RetrySchedule.from(now, ABORT_RETRY_TIME)) : marked;
    }

    /**
     * Notes the outcome of an abort, which is repeated until it is answered. The session stays until the AF ends it
     * (RFC 6733 8.5).
     */
    public AfSession afterAbort(boolean answered, Instant now) {
        return with(answered || abort == null ? null : abort.afterFailure(now));
    }

    /** Notes the outcome of an event, which is repeated only if it is known not to have reached the AF. */
    public AfSession afterEvent(AfNotification sent, boolean delivered, Instant now) {
        return with(bearers.afterEvent(sent, delivered, now));
    }

    /**
     * Hands the notices that are due to {@code out}, and notes that they are being sent. An abort does not wait for the
     * answer to an event, since some AFs give none.
     */
    public AfSession takeDue(Instant now, Instant answerBy, Consumer<AfNotice> out) {
        AfSession next = this;
        AfNotification notification = bearers.due(now).orElse(null);
        if (af != null && notification != null) {
            out.accept(new AfNotice.Event(this, af, notification));
            next = with(bearers.awaitingAnswer(now, answerBy));
        }
        if (af != null && abort != null && abort.isDue(now)) {
            out.accept(new AfNotice.Abort(
                    this, af, requireNonNullElse(bearers.abortCause(), TerminationCause.BEARER_RELEASED)));
            next = next.with(abort.postponedTo(answerBy));
        }
        return next;
    }

    public void addTimersTo(List<Instant> timers) {
        for (RetrySchedule schedule : Lists.ofPresent(abort, bearers.attempts())) {
            timers.add(schedule.sendAt());
        }
    }

    public AfSession with(ProvisionalMedia changed) {
        return new AfSession(
                id, af, address, tokenId, token, service, forks, changed, abort, attributes, granted, bearers);
    }

    public AfSession with(AfSessionAttributes changed) {
        return new AfSession(
                id, af, address, tokenId, token, service, forks, provisional, abort, changed, granted, bearers);
    }

    public AfSession with(GrantedQos changed) {
        return new AfSession(
                id, af, address, tokenId, token, service, forks, provisional, abort, attributes, changed, bearers);
    }

    public AfSession with(BearerStatus changed) {
        return new AfSession(
                id, af, address, tokenId, token, service, forks, provisional, abort, attributes, granted, changed);
    }

    private AfSession with(@Nullable RetrySchedule changed) {
        return new AfSession(
                id, af, address, tokenId, token, service, forks, provisional, changed, attributes, granted, bearers);
    }

    /** Leaves the token out: whoever holds it can present it. */
    @Override
    public String toString() {
        return "AfSession " + id;
    }

    private static void checkSize(ServiceInformation media, List<ForkedFlow> earlier) {
        int size = 0;
        for (MediaComponent component : media.components()) {
            size += Math.max(1, component.flows().size());
        }
        if (Math.max(size, earlier.size()) > MAX_FLOWS
                || Iterables.any(earlier, fork -> fork.flow().filters().size() > MAX_FILTERS_PER_FLOW)
                || Iterables.any(media.flows(), flow -> flow.descriptions().size() > MAX_FILTERS_PER_FLOW)) {
            throw new RefusalException(
                    RefusalException.Reason.INVALID_SERVICE_INFORMATION,
                    "a session has at most " + MAX_FLOWS + " flows, and a flow " + MAX_FILTERS_PER_FLOW + " filters");
        }
    }
}
