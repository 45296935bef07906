package org.imstier.pdf.subscriber;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.imstier.common.data.Octets;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.Result;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.FlowAuthorizer;
import org.imstier.policy.media.ServiceInformation;
import org.imstier.policy.token.AuthorizationToken;
import org.imstier.policy.token.TokenId;
import org.jspecify.annotations.Nullable;

/**
 * One call, as its application function described it.
 *
 * @param address null if the AF has not said whose call it is
 * @param forks while the call is forked, the most that its earlier dialogs have asked for each flow
 * @param abort set from the loss of its last bearer until the AF has been told
 */
public record AfSession(
        SessionId id,
        Origin af,
        @Nullable UeAddress address,
        TokenId tokenId,
        Octets token,
        ServiceInformation service,
        List<ForkedFlow> forks,
        @Nullable Abort abort) {
    private static final int MAX_FLOWS = 256;
    private static final int MAX_FILTERS_PER_FLOW = 64;
    private static final Duration ABORT_PATIENCE = Duration.ofMinutes(10);

    /** A flow as the early dialogs need it together. */
    public record ForkedFlow(FlowId id, AuthorizedFlow flow) {}

    /** An Abort-Session-Request that is owed, and is sent whenever {@code sendAt} has come. */
    public record Abort(Instant sendAt, Instant giveUpAt) {}

    public AfSession {
        // Absent from what earlier releases stored.
        forks = List.copyOf(requireNonNullElse(forks, List.of()));
    }

    public static AfSession open(SessionId id, Origin af, @Nullable UeAddress address, AuthorizationToken token) {
        return new AfSession(id, af, address, token.id(), token.octets(), ServiceInformation.NONE, List.of(), null);
    }

    /** The session's media from now on, which ends any forking. */
    public AfSession updatedBy(ServiceInformation update) {
        return withMedia(service.updatedBy(update), List.of());
    }

    /** The media of one more early dialog. What is authorized now stays so (TS 29.209 A.1). */
    public AfSession forkedBy(ServiceInformation update) {
        return withMedia(
                service.updatedBy(update),
                flows().entrySet().stream()
                        .map(flow -> new ForkedFlow(flow.getKey(), flow.getValue()))
                        .toList());
    }

    /** @throws DiameterException if {@link #updatedBy} would refuse it */
    public void checkUpdate(ServiceInformation update) {
        checkSize(service.updatedBy(update), List.of());
    }

    Map<FlowId, AuthorizedFlow> flows() {
        Map<FlowId, AuthorizedFlow> flows = new LinkedHashMap<>();
        forks.forEach(fork -> flows.put(fork.id(), fork.flow()));
        FlowAuthorizer.authorize(service)
                .forEach((flowId, flow) -> flows.merge(flowId, flow, AuthorizedFlow::widenedBy));
        return flows;
    }

    AfSession aborted(Instant now) {
        return abort != null ? this : with(new Abort(now, now.plus(ABORT_PATIENCE)));
    }

    public AfSession with(@Nullable Abort changed) {
        return new AfSession(id, af, address, tokenId, token, service, forks, changed);
    }

    /** Leaves the token out: whoever holds it can present it. */
    @Override
    public String toString() {
        return "AfSession " + id;
    }

    private AfSession withMedia(ServiceInformation media, List<ForkedFlow> earlier) {
        checkSize(media, earlier);
        return new AfSession(id, af, address, tokenId, token, media, earlier, abort);
    }

    private static void checkSize(ServiceInformation media, List<ForkedFlow> earlier) {
        int size = media.components().stream()
                .mapToInt(component -> Math.max(1, component.flows().size()))
                .sum();
        if (Math.max(size, earlier.size()) > MAX_FLOWS
                || earlier.stream().anyMatch(fork -> fork.flow().filters().size() > MAX_FILTERS_PER_FLOW)) {
            throw new DiameterException(
                    Result.INVALID_SERVICE_INFORMATION,
                    "a session has at most " + MAX_FLOWS + " flows, and a forked flow " + MAX_FILTERS_PER_FLOW
                            + " filters");
        }
    }
}
