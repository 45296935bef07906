package org.imstier.policy.sdp;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.FlowAuthorizer;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.RequestedBandwidth;

/**
 * Media that share one address and port by BUNDLE (RFC 9143). No filter can tell their packets apart, so they are one
 * component, with the sum of their rates and every gate that any of them has open.
 */
final class Bundles {
    private Bundles() {}

    /** @param components one for each line */
    static List<MediaComponent> folded(List<MediaLine> lines, List<MediaComponent> components) {
        List<MediaComponent> folded = new ArrayList<>(components);
        for (MediaLine line : lines) {
            MediaDescription answer = line.answer();
            Integer first = answer == null ? null : answer.negotiation().bundledWith();
            if (first != null) {
                if (first < folded.size() && folded.get(first).status() != FlowStatus.REMOVED) {
                    folded.set(first, joined(folded.get(first), components.get(line.number() - 1)));
                }
                folded.set(line.number() - 1, MediaComponent.removed(line.number()));
            }
        }
        return folded;
    }

    private static MediaComponent joined(MediaComponent first, MediaComponent other) {
        Predicate<Direction> open = direction -> Stream.of(first, other)
                .map(MediaComponent::status)
                .anyMatch(status -> status != null && status.enables(direction));
        return new MediaComponent(
                first.number(),
                first.type(),
                FlowStatus.enabling(open.test(Direction.UPLINK), open.test(Direction.DOWNLINK)),
                new RequestedBandwidth(sum(first, other, Direction.UPLINK), sum(first, other, Direction.DOWNLINK)),
                first.rtcp(),
                first.flows());
    }

    private static long sum(MediaComponent first, MediaComponent other, Direction direction) {
        return Math.min(
                Bitrate.MAX,
                Stream.of(first, other)
                        .mapToLong(each -> requireNonNullElse(
                                each.bandwidth().in(direction),
                                FlowAuthorizer.defaultRate(requireNonNullElse(each.type(), MediaType.OTHER))))
                        .sum());
    }
}
