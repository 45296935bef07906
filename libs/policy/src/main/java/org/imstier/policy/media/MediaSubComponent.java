package org.imstier.policy.media;

import static com.google.common.collect.Lists.transform;

import java.util.List;
import java.util.function.UnaryOperator;
import org.imstier.common.data.Latest;
import org.jspecify.annotations.Nullable;

/** Media-Sub-Component (TS 29.209 6.5.20): one IP flow, or one pair of them. Null means that the AVP is absent. */
public record MediaSubComponent(
        int number,
        List<FlowDescription> descriptions,
        @Nullable FlowStatus status,
        @Nullable FlowUsage usage,
        RequestedBandwidth bandwidth) {

    public MediaSubComponent {
        descriptions = List.copyOf(descriptions);
    }

    public static MediaSubComponent removed(int number) {
        return new MediaSubComponent(number, List.of(), FlowStatus.REMOVED, null, RequestedBandwidth.ABSENT);
    }

    public boolean flows(Direction direction) {
        for (FlowDescription description : descriptions) {
            if (description.direction() == direction) {
                return true;
            }
        }
        return false;
    }

    MediaSubComponent mapDescriptions(UnaryOperator<FlowDescription> change) {
        return new MediaSubComponent(number, transform(descriptions, change::apply), status, usage, bandwidth);
    }

    /** Any new Flow-Description replaces all of the old ones, in both directions. */
    MediaSubComponent updatedBy(MediaSubComponent update) {
        return new MediaSubComponent(
                number,
                update.descriptions.isEmpty() ? descriptions : update.descriptions,
                Latest.of(status, update.status),
                Latest.of(usage, update.usage),
                bandwidth.updatedBy(update.bandwidth));
    }

    /** A new value of the component overrides an old one of the flow, but does not bring back a removed flow. */
    MediaSubComponent yieldingTo(MediaComponent update) {
        boolean keepsStatus = update.status() == null || status == FlowStatus.REMOVED;
        return new MediaSubComponent(
                number, descriptions, keepsStatus ? status : null, usage, bandwidth.yieldingTo(update.bandwidth()));
    }
}
