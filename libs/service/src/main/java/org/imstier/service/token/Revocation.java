package org.imstier.service.token;

import java.time.Instant;
import java.util.Optional;
import org.imstier.policy.token.TokenId;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.Table;

/**
 * An order to the PDFs, which stays stored until one has carried it out.
 *
 * @param sparesMembers whether it is only for the calls of those who are no longer in the token's group
 */
public record Revocation(TokenId token, boolean sparesMembers, Instant orderedAt) {
    /** The table whose records are indexed by the tokens that their calls have. */
    public static final String SUBSCRIBERS = "subscribers";

    public static Table<Revocation> table(Redis redis) {
        return new Table<>(redis, "revocations", Revocation.class, order -> Optional.of(order.orderedAt()));
    }
}
