package org.imstier.service.link;

import java.time.Clock;
import java.util.Optional;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;

/**
 * A node's Origin-State-Id, whose rise tells its peers that its sessions are lost (RFC 6733 8.16). It is stored beside
 * them, so it rises only when they really are.
 */
public record OriginStateId(long value) {
    public static long load(Redis redis, DiameterIdentity node, Clock clock) {
        Table<OriginStateId> table = new Table<>(redis, "origin-states", OriginStateId.class, id -> Optional.empty());
        Row<OriginStateId> row = table.read(node.name()).join();
        OriginStateId id =
                row.value().orElseGet(() -> new OriginStateId(clock.instant().getEpochSecond()));
        table.write(row, id).join();
        return id.value();
    }
}
