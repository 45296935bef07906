package org.imstier.policy.operator;

import java.util.List;
import java.util.Optional;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpPrefix;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.FlowDescription;
import org.jspecify.annotations.Nullable;

/**
 * A PCC rule that belongs to no call: the operator gives it in a profile, or over REST.
 *
 * @param definition null for a rule that is predefined at the gateway, and is only activated
 */
public record OperatorRule(RuleName name, @Nullable Rule definition) {
    /** The most that one list in the policy file may have, and that REST adds up to for one gateway session. */
    public static final int MAX_RULES = 64;

    /** This rule without the filters of an address family that the UE lacks. Empty if that leaves none. */
    public Optional<OperatorRule> narrowedTo(List<UeAddress> addresses) {
        if (definition == null) {
            return Optional.of(this);
        }
        List<FlowDescription> usable = definition.flow().filters().stream()
                .filter(filter -> addresses.stream()
                        .anyMatch(address -> canReach(address, filter.remote().address())))
                .toList();
        return usable.isEmpty()
                ? Optional.empty()
                : Optional.of(new OperatorRule(name, definition.withFilters(usable)));
    }

    private static boolean canReach(UeAddress own, @Nullable IpPrefix remote) {
        return remote == null
                || remote.address().isV4() == own.prefix().address().isV4();
    }
}
