package org.imstier.gateway.context;

import java.security.SecureRandom;
import java.util.Optional;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.gateway.storage.Storage;

/**
 * The Recovery value, whose change tells an SGSN that the gateway has lost its contexts (TS 29.060 7.7.11). It is
 * stored beside them, so it changes only when they really are lost.
 */
public record RestartCounter(int value) {
    private static final int VALUES = 256;

    /** Reads the counter. If Redis has lost it along with the contexts, a new one is drawn at random. */
    public static int load(Storage storage, DiameterIdentity gateway) {
        RestartCounter drawn = new RestartCounter(new SecureRandom().nextInt(VALUES));
        return storage.table("restart-counters", RestartCounter.class)
                .update(gateway.name(), stored -> stored.or(() -> Optional.of(drawn)))
                .join()
                .orElseThrow()
                .value();
    }
}
