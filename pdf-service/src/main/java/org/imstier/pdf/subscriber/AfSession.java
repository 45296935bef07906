package org.imstier.pdf.subscriber;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.imstier.common.data.Lists;
import org.imstier.common.data.Octets;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.af.AbortCause;
import org.imstier.diameter.af.Notification;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.FlowAuthorizer;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.token.TokenId;
import org.jspecify.annotations.Nullable;

/**
 * One call, as its application function described it.
 *
 * @param af null for a session that was opened over REST
 * @param address null if the AF has not said whose call it is
 * @param tokenId names the call, and is the id of its token unless that is a group's
 * @param forks while the call is forked, the most that its earlier dialogs have asked for each flow
 * @param negotiation what its next final request settles
 * @param abort set from the loss of its last bearer until the AF has been told
 */
public record AfSession(
        SessionId id,
        @Nullable Origin af,
        @Nullable UeAddress address,
        TokenId tokenId,
        Octets token,
        ServiceInformation service,
        List<ForkedFlow> forks,
        Negotiation negotiation,
        @Nullable Attempts abort,
        Terms terms,
        Allowance allowance,
        Bearers bearers) {
    private static final int MAX_FLOWS = 256;
    private static final int MAX_FILTERS_PER_FLOW = 64;
    private static final Duration ABORT_PATIENCE = Duration.ofMinutes(10);

    /** A flow as the early dialogs need it together. */
    public record ForkedFlow(FlowId id, AuthorizedFlow flow) {}

    public AfSession {
        // Absent from what earlier releases stored.
        forks = List.copyOf(requireNonNullElse(forks, List.of()));
        negotiation = requireNonNullElse(negotiation, Negotiation.SETTLED);
        terms = requireNonNullElse(terms, Terms.PLAIN_GQ);
        allowance = requireNonNullElse(allowance, Allowance.NONE);
        bearers = requireNonNullElse(bearers, Bearers.NONE);
    }

    static AfSession open(
            SessionId id, @Nullable Origin af, @Nullable UeAddress address, TokenId call, Octets token, Terms terms) {
        return new AfSession(
                id,
                af,
                address,
                call,
                token,
                ServiceInformation.NONE,
                List.of(),
                Negotiation.SETTLED,
                null,
                terms,
                Allowance.NONE,
                Bearers.NONE);
    }

    /**
     * Its media from now on.
     *
     * @param forked whether it is that of one more early dialog, so that what is authorized now stays so (TS 29.209
     *     A.1)
     */
    AfSession describedAs(ServiceInformation media, boolean forked) {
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
                new Negotiation(forked, null),
                abort,
                terms,
                allowance,
                bearers);
    }

    public Map<FlowId, AuthorizedFlow> flows() {
        Map<FlowId, AuthorizedFlow> flows = new LinkedHashMap<>();
        forks.forEach(fork -> flows.put(fork.id(), fork.flow()));
        FlowAuthorizer.authorize(service)
                .forEach((flowId, flow) ->
                        flows.merge(flowId, allowance.applyTo(flowId, flow), AuthorizedFlow::widenedBy));
        flows.replaceAll(bearers::inForce);
        return flows;
    }

    /** The UE's, as far as the AF has named them. */
    List<UeAddress> addresses() {
        return Lists.ofPresent(address, terms.secondAddress());
    }

    boolean isForked() {
        // Earlier releases stored the forks alone.
        return negotiation.forked() || !forks.isEmpty();
    }

    boolean isAborted() {
        return bearers.abortCause() != null;
    }

    /** The id in its token. */
    public TokenId presentedAs() {
        GroupCall call = terms.group();
        return call == null ? tokenId : call.group();
    }

    /**
     * Names the flows of all sessions that a flow may alone share a context with; empty if it may share one with any.
     */
    Optional<String> groupOf(FlowId flow) {
        if (terms.group() != null) {
            return Optional.of(presentedAs().toString());
        }
        return Lists.find(allowance.groups(), group -> group.includes(flow))
                .map(group -> tokenId + "-" + allowance.groups().indexOf(group));
    }

    /** See {@link Bearers#released}. A session is aborted once. */
    AfSession released(List<FlowId> gone, ReleaseCause why, boolean last, Instant now) {
        if (isAborted()) {
            return with(bearers.releasedSilently(gone));
        }
        AfSession marked = with(bearers.released(gone, why, last));
        return last && af != null ? marked.with(Attempts.from(now, ABORT_PATIENCE)) : marked;
    }

    /** @param answered false if the AF may not have got it. The session stays until the AF ends it (RFC 6733 8.5) */
    public AfSession afterAbort(boolean answered, Instant now) {
        return with(answered || abort == null ? null : abort.afterFailure(now));
    }

    /** @param delivered false if it is known not to have reached the AF */
    public AfSession after(Notification sent, boolean delivered, Instant now) {
        return with(bearers.after(sent, delivered, now));
    }

    /** Notes that what is due is being sent. An AF that never answers an RAR gets its ASR without waiting for that. */
    AfSession dispatching(Instant now, Instant answerBy, Consumer<Push> out) {
        AfSession next = this;
        Notification notification = bearers.due(now).orElse(null);
        if (af != null && notification != null) {
            out.accept(new Push.Notice(this, af, notification));
            next = with(bearers.awaitingAnswer(now, answerBy));
        }
        if (af != null && abort != null && abort.isDue(now)) {
            out.accept(new Push.Abort(this, af, requireNonNullElse(bearers.abortCause(), AbortCause.BEARER_RELEASED)));
            next = next.with(abort.postponedTo(answerBy));
        }
        return next;
    }

    List<Instant> timers() {
        return Lists.map(Lists.ofPresent(abort, bearers.attempts()), Attempts::sendAt);
    }

    AfSession with(Negotiation changed) {
        return new AfSession(
                id, af, address, tokenId, token, service, forks, changed, abort, terms, allowance, bearers);
    }

    AfSession with(Terms changed) {
        return new AfSession(
                id, af, address, tokenId, token, service, forks, negotiation, abort, changed, allowance, bearers);
    }

    AfSession with(Allowance changed) {
        return new AfSession(
                id, af, address, tokenId, token, service, forks, negotiation, abort, terms, changed, bearers);
    }

    AfSession with(Bearers changed) {
        return new AfSession(
                id, af, address, tokenId, token, service, forks, negotiation, abort, terms, allowance, changed);
    }

    private AfSession with(@Nullable Attempts changed) {
        return new AfSession(
                id, af, address, tokenId, token, service, forks, negotiation, changed, terms, allowance, bearers);
    }

    /** Leaves the token out: whoever holds it can present it. */
    @Override
    public String toString() {
        return "AfSession " + id;
    }

    private static void checkSize(ServiceInformation media, List<ForkedFlow> earlier) {
        int size = media.components().stream()
                .mapToInt(component -> Math.max(1, component.flows().size()))
                .sum();
        IntStream filters = IntStream.concat(
                earlier.stream().mapToInt(fork -> fork.flow().filters().size()),
                media.components().stream()
                        .flatMap(component -> component.flows().stream())
                        .mapToInt(flow -> flow.descriptions().size()));
        if (Math.max(size, earlier.size()) > MAX_FLOWS || filters.anyMatch(count -> count > MAX_FILTERS_PER_FLOW)) {
            throw new DiameterException(
                    Result.INVALID_SERVICE_INFORMATION,
                    "a session has at most " + MAX_FLOWS + " flows, and a flow " + MAX_FILTERS_PER_FLOW + " filters");
        }
    }
}
