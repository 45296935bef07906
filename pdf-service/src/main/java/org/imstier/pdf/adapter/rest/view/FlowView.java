package org.imstier.pdf.adapter.rest.view;

import java.util.List;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Qci;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.FlowStatus;

/** One flow of a decision. */
public record FlowView(String name, long uplinkBps, long downlinkBps, Qci qci, FlowStatus gate, List<String> filters) {
    static FlowView of(Rule rule) {
        AuthorizedQos qos = rule.flow().qos();
        return new FlowView(
                rule.name(),
                qos.rate().uplink(),
                qos.rate().downlink(),
                qos.qci(),
                rule.flow().gate(),
                filtersOf(rule.flow()));
    }

    static List<String> filtersOf(AuthorizedFlow flow) {
        return flow.filters().stream().map(IpFilterRule::format).toList();
    }
}
