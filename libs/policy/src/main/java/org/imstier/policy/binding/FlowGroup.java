package org.imstier.policy.binding;

import java.util.List;
import org.imstier.common.id.FlowId;

/**
 * Flow-Grouping (TS 29.209 6.5.9): flows of one session that may share a context with each other, and with no other.
 */
public record FlowGroup(List<Flows> members) {
    public FlowGroup {
        members = List.copyOf(members);
    }

    public boolean includes(FlowId flow) {
        return members.stream().anyMatch(flows -> flows.includes(flow));
    }
}
