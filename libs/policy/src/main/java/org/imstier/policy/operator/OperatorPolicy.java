package org.imstier.policy.operator;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.imstier.common.data.Lists;

/**
 * What applies to everyone, and the profiles that amend it. Every profile that selects a UE applies, in their order.
 */
public final class OperatorPolicy {
    private final Profile common;
    private final List<Amendment> amendments;
    private final Map<List<Amendment>, Profile> combined = new ConcurrentHashMap<>();

    /** One profile of the file: whom it is for, and what it changes. */
    public record Amendment(Selector selector, UnaryOperator<Profile> change) {}

    public OperatorPolicy(Profile common, List<Amendment> amendments) {
        this.common = common;
        this.amendments = List.copyOf(amendments);
    }

    public Profile profileOf(Subject subject) {
        return combined.computeIfAbsent(
                Lists.without(amendments, amendment -> !amendment.selector().selects(subject)), this::combine);
    }

    public int profileCount() {
        return amendments.size();
    }

    private Profile combine(List<Amendment> applicable) {
        Profile profile = common;
        for (Amendment amendment : applicable) {
            profile = amendment.change().apply(profile);
        }
        return profile;
    }
}
