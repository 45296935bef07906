package org.imstier.policy.decision;

import java.util.List;
import org.imstier.common.data.Latest;
import org.imstier.policy.media.FlowDescription;
import org.jspecify.annotations.Nullable;

/**
 * A flow within a decision, or a rule of the operator's. To the gateway the name is opaque: it knows nothing of calls.
 *
 * @param options null for the flow of a call
 */
public record Rule(
        String name, AuthorizedFlow flow, @Nullable RuleOptions options) {
    public Rule(String name, AuthorizedFlow flow) {
        this(name, flow, null);
    }

    public Rule withFilters(List<FlowDescription> filters) {
        return new Rule(name, new AuthorizedFlow(flow.qos(), flow.gate(), filters), options);
    }

    /** Null for a rule of the operator's that sets no limit of its own. */
    public @Nullable Bitrate maximumRate() {
        Bitrate rate = flow.qos().rate();
        return options != null && rate.equals(Bitrate.UNLIMITED) ? null : rate;
    }

    /** Null if its QCI has no guaranteed rate. */
    public @Nullable Bitrate guaranteedRate() {
        return flow.qos().qosClass().hasGuaranteedRate()
                ? Latest.of(flow.qos().rate(), options == null ? null : options.guaranteedRate())
                : null;
    }

    public @Nullable Long ratingGroup() {
        return options == null ? null : options.ratingGroup();
    }

    /** Null where the PDF chooses it. */
    public @Nullable Integer precedence() {
        return options == null ? null : options.precedence();
    }

    /**
     * Whether it gives every value that {@code former} gave. A gateway keeps those that an update omits (TS 29.212
     * 5.3.4).
     */
    public boolean overwrites(Rule former) {
        return (maximumRate() != null || former.maximumRate() == null)
                && (guaranteedRate() != null || former.guaranteedRate() == null)
                && (ratingGroup() != null || former.ratingGroup() == null);
    }
}
