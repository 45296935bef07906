package org.imstier.pdf.domain.af;

import java.util.List;
import org.imstier.common.id.FlowId;
import org.imstier.policy.binding.FlowGroup;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.operator.FlowGrant;
import org.jspecify.annotations.Nullable;

/**
 * What an AF session was allowed when it last asked. It is stored, so that a change of the operator's policy does not
 * reach into a call.
 *
 * @param revoked set once the session's token has been revoked
 */
public record GrantedQos(
        List<FlowGrant> grants,
        List<FlowGroup> groups,
        @Nullable Boolean revoked) {
    public static final GrantedQos NONE = new GrantedQos(List.of(), List.of(), null);

    public GrantedQos {
        grants = List.copyOf(grants);
        groups = List.copyOf(groups);
    }

    AuthorizedFlow applyTo(FlowId id, AuthorizedFlow derived) {
        for (FlowGrant grant : grants) {
            if (grant.flow().equals(id)) {
                return derived.with(grant.qos());
            }
        }
        return derived;
    }

    public boolean isRevoked() {
        return revoked != null;
    }

    public GrantedQos revoke() {
        return new GrantedQos(grants, groups, true);
    }
}
