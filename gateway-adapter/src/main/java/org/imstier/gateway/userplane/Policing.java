package org.imstier.gateway.userplane;

import com.google.common.base.Ticker;
import org.imstier.gateway.context.Membership;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gateway.policy.GroupDecisions;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.Direction;
import org.jspecify.annotations.Nullable;

/** Polices and counts each packet that has been classified. It reads only memory. */
public record Policing(Meters meters, GroupDecisions groups, Ticker ticker) {
    private static final String WHOLE_GROUP = "";

    /** @return whether the packet may go on. If it may not, it has been counted */
    boolean admit(Classifier.Verdict verdict, Direction direction, int octets) {
        DropReason drop = verdict.drop() == null ? police(verdict, direction, octets) : verdict.drop();
        if (drop != null) {
            dropped(verdict.context(), direction, drop);
        }
        return drop == null;
    }

    void passed(PdpContext context, Direction direction, int octets) {
        meters.of(context).passed(direction, octets);
        meters.total().passed(direction, octets);
    }

    void dropped(@Nullable PdpContext context, Direction direction, DropReason reason) {
        (context == null ? meters.unclaimed() : meters.of(context)).dropped(direction, reason);
        meters.total().dropped(direction, reason);
    }

    /** Each flow has its own rate, so media that floods does not take its RTCP with it. */
    private @Nullable DropReason police(Classifier.Verdict verdict, Direction direction, int octets) {
        Rule rule = verdict.rule();
        if (rule == null) {
            return null;
        }
        long now = ticker.read();
        if (!meters.of(verdict.context())
                .admit(direction, rule.name(), octets, rule.flow().qos().rate(), now)) {
            return DropReason.ABOVE_RATE;
        }
        Membership membership = verdict.context().membership();
        Decision group =
                membership == null ? null : groups.latest(membership.common()).orElse(null);
        boolean aboveCeiling = membership != null
                && group != null
                && !meters.of(membership.common())
                        .admit(direction, WHOLE_GROUP, octets, group.qos().rate(), now);
        return aboveCeiling ? DropReason.ABOVE_GROUP_RATE : null;
    }
}
