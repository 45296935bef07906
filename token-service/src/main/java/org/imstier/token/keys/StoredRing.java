package org.imstier.token.keys;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.imstier.common.data.Lists;
import org.imstier.policy.token.KeyId;
import org.imstier.policy.token.KeyRing;
import org.imstier.policy.token.SigningKey;
import org.jspecify.annotations.Nullable;

/**
 * The keys, and their times.
 *
 * @param rotatedAt when the current key began to sign
 * @param retiring when each other key stops being accepted
 */
record StoredRing(
        KeyId current, List<SigningKey> keys, @Nullable Instant rotatedAt, List<Retirement> retiring) {
    /** When a former key stops being accepted. Its component names are stored, and are those of the REST interface. */
    record Retirement(KeyId id, Instant acceptedUntil) {}

    StoredRing {
        keys = List.copyOf(keys);
        // Absent from what earlier releases stored.
        retiring = List.copyOf(requireNonNullElse(retiring, List.of()));
    }

    static StoredRing of(SigningKey first, Instant now) {
        return new StoredRing(first.id(), List.of(first), now, List.of());
    }

    StoredRing rotatedTo(SigningKey next, Instant now, Duration overlap) {
        return new StoredRing(
                next.id(),
                Lists.put(keys, next, SigningKey::id),
                now,
                Lists.put(retiring, new Retirement(current, now.plus(overlap)), Retirement::id));
    }

    /** The ring without the keys whose overlap has ended. A key whose age is not known counts as new. */
    StoredRing at(Instant now) {
        List<Retirement> left = retiring.stream()
                .filter(key -> key.acceptedUntil().isAfter(now))
                .toList();
        List<SigningKey> good = keys.stream()
                .filter(key -> key.id().equals(current)
                        || left.stream().map(Retirement::id).anyMatch(key.id()::equals))
                .toList();
        return new StoredRing(current, good, requireNonNullElse(rotatedAt, now), left);
    }

    boolean isDue(Instant now, Duration rotation) {
        return rotatedAt != null && !rotatedAt.plus(rotation).isAfter(now);
    }

    KeyRing toKeyRing() {
        return new KeyRing(current, keys);
    }
}
