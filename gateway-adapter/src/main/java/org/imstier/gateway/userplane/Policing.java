package org.imstier.gateway.userplane;

import com.google.common.base.Ticker;
import org.imstier.gateway.context.CommonId;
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

    /**
     * A verdict, with all that policing its packets needs at hand.
     *
     * @param meter that of the context
     * @param bucket null on a context without a decision
     * @param group the common context whose ceiling applies too
     */
    record Policer(
            Meter meter,
            @Nullable DropReason drop,
            @Nullable TokenBucket bucket,
            long bitsPerSecond,
            @Nullable CommonId group) {}

    /** Each flow has its own rate, so media that floods does not take its RTCP with it. */
    Policer policerFor(Classifier.Verdict verdict, Direction direction) {
        Meter meter = meters.of(verdict.context());
        Rule rule = verdict.rule();
        if (rule == null) {
            return new Policer(meter, verdict.drop(), null, 0, null);
        }
        Membership membership = verdict.context().membership();
        return new Policer(
                meter,
                verdict.drop(),
                meter.bucketOf(direction, rule.name()),
                rule.flow().qos().rate().in(direction),
                membership == null ? null : membership.common());
    }

    /** @return whether the packet may go on. If it may not, it has been counted */
    boolean admit(Policer policer, Direction direction, int octets) {
        DropReason drop = policer.drop() == null ? police(policer, direction, octets) : policer.drop();
        if (drop != null) {
            dropped(policer.meter(), direction, drop);
        }
        return drop == null;
    }

    void passed(Meter meter, Direction direction, int octets) {
        meter.passed(direction, octets);
        meters.total().passed(direction, octets);
    }

    void droppedOn(@Nullable PdpContext context, Direction direction, DropReason reason) {
        dropped(context == null ? meters.unclaimed() : meters.of(context), direction, reason);
    }

    void dropped(Meter meter, Direction direction, DropReason reason) {
        meter.dropped(direction, reason);
        meters.total().dropped(direction, reason);
    }

    private @Nullable DropReason police(Policer policer, Direction direction, int octets) {
        TokenBucket bucket = policer.bucket();
        if (bucket == null) {
            return null;
        }
        long now = ticker.read();
        if (!bucket.admit(octets, policer.bitsPerSecond(), now)) {
            return DropReason.ABOVE_RATE;
        }
        CommonId group = policer.group();
        Decision ceiling = group == null ? null : groups.latest(group).orElse(null);
        boolean aboveCeiling = group != null
                && ceiling != null
                && !meters.of(group)
                        .bucketOf(direction, WHOLE_GROUP)
                        .admit(octets, ceiling.qos().rate().in(direction), now);
        return aboveCeiling ? DropReason.ABOVE_GROUP_RATE : null;
    }
}
