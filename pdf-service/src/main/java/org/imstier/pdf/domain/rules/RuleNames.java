package org.imstier.pdf.domain.rules;

import java.util.Collection;
import org.imstier.common.id.FlowId;
import org.imstier.policy.token.TokenId;

/** A rule is named for its call, its component and its flow, so it keeps its name while other media come and go. */
public final class RuleNames {
    /** No name of an operator's rule has this character. */
    private static final char NUMBER_MARK = '~';

    private RuleNames() {}

    public static String of(TokenId call, FlowId flow) {
        return of(call, flow.component()) + "-" + flow.flow();
    }

    public static String of(TokenId call, int component) {
        return call + "-" + component;
    }

    /** A name for a rule whose own is still that of a former bearer at the gateway. */
    static String numbered(String name, long number) {
        return name + NUMBER_MARK + number;
    }

    public static String withoutNumber(String name) {
        int mark = name.indexOf(NUMBER_MARK);
        return mark < 0 ? name : name.substring(0, mark);
    }

    /** The name of the one rule that stands for all flows of the component. */
    public static String ofComponent(String flowRule) {
        return flowRule.substring(0, flowRule.lastIndexOf('-'));
    }

    public static boolean include(Collection<String> names, TokenId call, FlowId flow) {
        String name = of(call, flow);
        return names.contains(name) || names.contains(ofComponent(name));
    }
}
