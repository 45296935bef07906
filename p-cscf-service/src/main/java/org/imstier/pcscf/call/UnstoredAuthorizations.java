package org.imstier.pcscf.call;

import com.google.common.collect.Maps;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * What this process has told the policy server of calls whose records do not say so yet. That is so after the first
 * answer, which no caller should wait to see stored, and after a write has failed or lost against another replica's.
 */
final class UnstoredAuthorizations {
    private final Clock clock;
    private final Map<CallKey, Unstored> byCall = new ConcurrentHashMap<>();

    /** @param basis what the record said when the server was told */
    private record Unstored(Authorization basis, Call told, Instant since) {}

    UnstoredAuthorizations(Clock clock) {
        this.clock = clock;
    }

    void put(CallKey key, Call stored, Call told) {
        if (!told.authorization().equals(stored.authorization())) {
            byCall.put(key, new Unstored(stored.authorization(), told, clock.instant()));
        }
    }

    void remove(CallKey key) {
        byCall.remove(key);
    }

    /** A stored call with what is known here. If another replica has told the server too, it must be told again. */
    Call appliedTo(CallKey key, Call stored) {
        Unstored unstored = byCall.get(key);
        Authorization known = stored.authorization();
        if (unstored == null || !known.hasSession()) {
            return stored;
        }
        Authorization told = unstored.told().authorization();
        return stored.with(
                known.equals(unstored.basis()) || !told.hasSession()
                        ? told
                        : known.inDoubtOver(told.service(), known.standing(), clock.instant()));
    }

    /** Removes and gives the call whose record has gone, or has become that of another session. */
    Optional<Call> takeOrphan(CallKey key, Optional<Call> stored) {
        Unstored unstored = byCall.get(key);
        if (unstored == null
                || (stored.isPresent()
                        && stored.get().session().equals(unstored.told().session()))) {
            return Optional.empty();
        }
        byCall.remove(key);
        return Optional.of(unstored.told());
    }

    List<CallKey> olderThan(Duration age) {
        Instant limit = clock.instant().minus(age);
        return List.copyOf(
                Maps.filterValues(byCall, unstored -> unstored.since().isBefore(limit))
                        .keySet());
    }
}
