package org.imstier.gateway.userplane;

import com.google.common.base.Ticker;
import java.util.Optional;
import java.util.function.Function;
import org.imstier.gateway.context.CommonId;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.media.Direction;
import org.jspecify.annotations.Nullable;

/** Polices and counts each packet that has been classified. It reads only memory. */
public final class Enforcement {
    private static final String WHOLE_GROUP = "";

    private final Meters meters;
    private final Function<CommonId, Optional<Decision>> groups;
    private final Ticker ticker;

    /** @param groups gives a group's latest decision */
    public Enforcement(Meters meters, Function<CommonId, Optional<Decision>> groups, Ticker ticker) {
        this.meters = meters;
        this.groups = groups;
        this.ticker = ticker;
    }

    /** @return whether the packet may go on. If it may not, it has been counted */
    boolean admit(Classifier.Verdict verdict, Direction direction, int octets) {
        Drop drop = verdict.drop() == null ? police(verdict, direction, octets) : verdict.drop();
        if (drop != null) {
            dropped(verdict.bearer(), direction, drop);
        }
        return drop == null;
    }

    void passed(Bearer bearer, Direction direction, int octets) {
        bearer.meter().passed(direction, octets);
        meters.total().passed(direction, octets);
    }

    void dropped(@Nullable Bearer bearer, Direction direction, Drop reason) {
        (bearer == null ? meters.unclaimed() : bearer.meter()).dropped(direction, reason);
        meters.total().dropped(direction, reason);
    }

    /** Each flow has its own rate, so media that floods does not take its RTCP with it. */
    private @Nullable Drop police(Classifier.Verdict verdict, Direction direction, int octets) {
        Gate gate = verdict.gate();
        if (gate == null) {
            return null;
        }
        long now = ticker.read();
        if (!gate.policer().admit(octets, gate.bitsPerSecond(), now)) {
            return Drop.ABOVE_RATE;
        }
        CommonId common = verdict.bearer().common();
        Decision group = common == null ? null : groups.apply(common).orElse(null);
        boolean aboveCeiling = common != null
                && group != null
                && !meters.of(common)
                        .policer(direction, WHOLE_GROUP)
                        .admit(octets, group.qos().rate().in(direction), now);
        return aboveCeiling ? Drop.ABOVE_GROUP_RATE : null;
    }
}
