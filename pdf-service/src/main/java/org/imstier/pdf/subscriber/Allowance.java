package org.imstier.pdf.subscriber;

import java.util.List;
import org.imstier.common.data.Lists;
import org.imstier.common.id.FlowId;
import org.imstier.policy.binding.FlowGroup;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.operator.FlowGrant;
import org.jspecify.annotations.Nullable;

/**
 * What an AF session was allowed when it last asked. It is stored, so that a change of the operator's policy does not
 * reach into a call.
 *
 * @param revoked set once its token has been
 */
public record Allowance(
        List<FlowGrant> grants,
        List<FlowGroup> groups,
        @Nullable Boolean revoked) {
    public static final Allowance NONE = new Allowance(List.of(), List.of(), null);

    public Allowance {
        grants = List.copyOf(grants);
        groups = List.copyOf(groups);
    }

    AuthorizedFlow applyTo(FlowId id, AuthorizedFlow derived) {
        return Lists.find(grants, grant -> grant.flow().equals(id))
                .map(grant -> derived.with(grant.qos()))
                .orElse(derived);
    }

    public boolean isRevoked() {
        return revoked != null;
    }

    Allowance revoking() {
        return new Allowance(grants, groups, true);
    }
}
