package org.imstier.gateway.context;

import java.security.SecureRandom;
import java.util.Optional;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.Row;
import org.imstier.store.table.Table;

/**
 * The Recovery value, whose change tells an SGSN that the gateway has lost its contexts (TS 29.060 7.7.11). It is
 * stored beside them, so it changes only when they really are lost.
 */
public record RestartCounter(int value) {
    private static final int VALUES = 256;

    /** With the old value lost too, the new one can only be drawn at random. */
    public static int load(Redis redis, DiameterIdentity gateway) {
        Table<RestartCounter> table =
                new Table<>(redis, "restart-counters", RestartCounter.class, counter -> Optional.empty());
        Row<RestartCounter> row = table.read(gateway.name()).join();
        RestartCounter counter = row.value().orElseGet(() -> new RestartCounter(new SecureRandom().nextInt(VALUES)));
        table.write(row, counter).join();
        return counter.value();
    }
}
