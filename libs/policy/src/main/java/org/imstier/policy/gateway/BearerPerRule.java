package org.imstier.policy.gateway;

import com.google.errorprone.annotations.Immutable;
import java.util.Objects;
import java.util.stream.Stream;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.Direction;
import org.jspecify.annotations.Nullable;

/**
 * The limits of a gateway that makes a dedicated bearer of each rule. Such a gateway answers an RAR before the radio
 * has acted, loses what it is sent about a bearer that is still being set up, and can add filters but not delete them.
 *
 * @param maxBearers of one session, beside its default bearer. Further rules are dropped without a report
 * @param maxFilters of one bearer. The gateway counts those that it has and those in the request, even if they are the
 *     same
 * @param maxRulesPerRequest those that one RAR installs and removes together
 */
@Immutable
public record BearerPerRule(int maxBearers, int maxFilters, int maxRulesPerRequest) {
    /** Whether the gateway would carry out all of a change on the bearer that it has, so that no new one is needed. */
    public boolean canModify(Rule present, Rule wanted) {
        AuthorizedQos from = present.flow().qos();
        AuthorizedQos to = wanted.flow().qos();
        // It compares only the rates to see whether the QoS has changed, and takes a rate of zero as not given.
        return from.qci().equals(to.qci())
                && Objects.equals(from.arp(), to.arp())
                && wanted.overwrites(present)
                && !fallsToZero(present.maximumRate(), wanted.maximumRate())
                && !fallsToZero(present.guaranteedRate(), wanted.guaranteedRate())
                && wanted.flow().filters().containsAll(present.flow().filters());
    }

    private static boolean fallsToZero(@Nullable Bitrate from, @Nullable Bitrate to) {
        return from != null
                && to != null
                && Stream.of(Direction.values()).anyMatch(direction -> from.in(direction) > 0 && to.in(direction) == 0);
    }
}
