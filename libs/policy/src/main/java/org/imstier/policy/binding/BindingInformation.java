package org.imstier.policy.binding;

import java.util.List;
import org.imstier.common.data.Octets;
import org.imstier.common.id.FlowId;

/**
 * A token as the UE presented it, and the flows of that call which it wants on the context (TS 29.207 4.3.1.5).
 *
 * @param flows empty for all of the call's flows, present and future
 */
public record BindingInformation(Octets token, List<FlowId> flows) {
    public BindingInformation {
        flows = List.copyOf(flows);
    }

    /** Leaves the token out: whoever holds it can present it. */
    @Override
    public String toString() {
        return "BindingInformation" + flows;
    }
}
