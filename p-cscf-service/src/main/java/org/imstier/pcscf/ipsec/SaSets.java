package org.imstier.pcscf.ipsec;

import com.google.common.collect.Comparators;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.Status;

/** The sets of one UE address, the oldest first, and how they succeed each other (TS 33.203 7.4.2a). */
record SaSets(List<SaSet> all) {
    static final SaSets NONE = new SaSets(List.of());

    /** The reg-await-auth timer of TS 24.229 7.8. */
    static final Duration TEMPORARY_LIFETIME = Duration.ofMinutes(4);

    /** How much longer than its registration a set lasts (TS 24.229 5.2.2.2). */
    private static final Duration MARGIN = Duration.ofSeconds(30);

    /** 64*T1, the longest that a transaction lasts. */
    private static final Duration OLD_LIFETIME = Duration.ofSeconds(32);

    private static final int MAX_PER_ADDRESS = 64;

    SaSets {
        all = List.copyOf(all);
    }

    Optional<SaSet> find(long id) {
        return all.stream().filter(set -> set.id() == id).findFirst();
    }

    SaSets at(Instant now) {
        return without(set -> !set.expiresAt().isAfter(now));
    }

    Optional<Instant> dueAt() {
        return all.stream().map(SaSet::expiresAt).min(Comparator.naturalOrder());
    }

    /**
     * Adds a temporary set in the place of its owner's earlier one, and leaves that owner at most three.
     *
     * @param carrier the set over which the challenge is still to be sent; 0 for none
     */
    SaSets challenged(SaSet temporary, long carrier) {
        Predicate<SaSet> spare = set -> set.id() != carrier && set.owner().equals(temporary.owner());
        SaSets kept = without(spare.and(set -> set.state() == SaSet.State.TEMPORARY));
        if (kept.all.stream()
                        .filter(set -> set.owner().equals(temporary.owner()))
                        .count()
                > 2) {
            kept = kept.without(spare.and(set -> set.state() != SaSet.State.CURRENT));
        }
        if (kept.all.size() >= MAX_PER_ADDRESS) {
            throw new SipRefusal(
                    Status.FORBIDDEN, "this address has " + MAX_PER_ADDRESS + " sets of security associations");
        }
        return new SaSets(Stream.concat(kept.all.stream(), Stream.of(temporary)).toList());
    }

    /** A REGISTER that came over a set has succeeded, and its registration lasts until {@code end}. */
    SaSets registered(long id, Instant end, Instant now) {
        SaSet used = find(id).orElse(null);
        if (used == null) {
            return this;
        }
        Instant until = end.plus(MARGIN);
        if (used.state() == SaSet.State.TEMPORARY) {
            return established(used, until);
        }
        return usedByUe(id, now)
                .map(set -> (set.id() == id || set.competesWith(used))
                                && (set.state() == SaSet.State.CURRENT || set.state() == SaSet.State.NEW)
                        ? set.in(set.state(), Comparators.max(until, set.expiresAt()))
                        : set);
    }

    /** The sets outlast their registration for as long as its last response may have to be repeated. */
    SaSets deregistered(long id, Instant now) {
        return find(id).map(used ->
                        map(set -> set.id() == id || set.competesWith(used) ? ending(set, set.state(), now) : set))
                .orElse(this);
    }

    /** A message over a new set shows that the UE has had the 200. */
    SaSets usedByUe(long id, Instant now) {
        return find(id).filter(used -> used.state() == SaSet.State.NEW)
                .map(used -> map(set -> {
                    if (set.id() == id) {
                        return set.in(SaSet.State.CURRENT, set.expiresAt());
                    }
                    return set.competesWith(used) && set.state() == SaSet.State.CURRENT
                            ? ending(set, SaSet.State.OLD, now)
                            : set;
                }))
                .orElse(this);
    }

    SaSets without(Predicate<SaSet> unwanted) {
        return new SaSets(all.stream().filter(unwanted.negate()).toList());
    }

    SaSets map(UnaryOperator<SaSet> change) {
        return new SaSets(all.stream().map(change).toList());
    }

    /** A UE that began without protection has lost its former sets, and so has one that uses their SPIs again. */
    private SaSets established(SaSet fresh, Instant until) {
        Optional<SaSet> former = all.stream()
                .filter(set -> fresh.renewal()
                        && set.competesWith(fresh)
                        && set.state() == SaSet.State.CURRENT
                        && !set.sharesUeSpiWith(fresh))
                .findFirst();
        SaSet established = former.map(set -> fresh.in(SaSet.State.NEW, Comparators.max(until, set.expiresAt())))
                .orElse(fresh.in(SaSet.State.CURRENT, until));
        return without(set -> set.competesWith(fresh) && !former.equals(Optional.of(set)))
                .map(set -> set.id() == fresh.id() ? established : set);
    }

    private static SaSet ending(SaSet set, SaSet.State state, Instant now) {
        return set.in(state, Comparators.min(set.expiresAt(), now.plus(OLD_LIFETIME)));
    }
}
