package org.imstier.pdf.subscriber;

import java.util.Collection;
import org.imstier.common.id.FlowId;
import org.imstier.policy.token.TokenId;

/** A rule is named for its call, its component and its flow, so it keeps its name while other media come and go. */
final class RuleNames {
    private RuleNames() {}

    static String of(TokenId call, FlowId flow) {
        return call + "-" + flow.component() + "-" + flow.flow();
    }

    /** The name of the one rule that stands for all flows of the component. */
    static String ofComponent(String flowRule) {
        return flowRule.substring(0, flowRule.lastIndexOf('-'));
    }

    static boolean include(Collection<String> names, TokenId call, FlowId flow) {
        String name = of(call, flow);
        return names.contains(name) || names.contains(ofComponent(name));
    }
}
