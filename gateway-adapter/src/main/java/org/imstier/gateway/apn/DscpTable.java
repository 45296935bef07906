package org.imstier.gateway.apn;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The DSCP of a shared tunnel's outer header, for each DiffServ class of the packet within.
 *
 * @param af null to keep each packet's own, with its drop precedence
 */
public record DscpTable(int ef, @Nullable Integer af, int bestEffort) {
    /** RFC 3246, and VOICE-ADMIT of RFC 5865. */
    private static final Set<Integer> EXPEDITED = Set.of(46, 44);

    /** RFC 2597. */
    private static final Set<Integer> ASSURED = Set.of(10, 12, 14, 18, 20, 22, 26, 28, 30, 34, 36, 38);

    public DscpTable {
        checkArgument(
                IntStream.of(ef, requireNonNullElse(af, 0), bestEffort).allMatch(dscp -> dscp >= 0 && dscp < 64),
                "a DSCP is 0 to 63");
    }

    public int outerOf(int inner) {
        if (EXPEDITED.contains(inner)) {
            return ef;
        }
        return ASSURED.contains(inner) ? requireNonNullElse(af, inner) : bestEffort;
    }
}
