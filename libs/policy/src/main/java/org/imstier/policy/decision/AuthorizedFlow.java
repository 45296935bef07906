package org.imstier.policy.decision;

import java.util.List;
import org.imstier.policy.media.FlowDescription;
import org.imstier.policy.media.FlowStatus;

/** What one flow may do: its QoS, the directions in which its gate is open, and the packets that belong to it. */
public record AuthorizedFlow(AuthorizedQos qos, FlowStatus gate, List<FlowDescription> filters) {
    public AuthorizedFlow {
        filters = List.copyOf(filters);
    }
}
