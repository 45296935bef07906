package org.imstier.gateway.storage;

import java.util.Optional;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.Table;

/** Opens the tables in which the gateway's state survives a restart. */
public interface Storage {
    /** @param name part of the stored format, as are the component names of {@code type} */
    <T> Records<T> table(String name, Class<T> type);

    static Storage in(Redis redis) {
        return new Storage() {
            @Override
            public <T> Records<T> table(String name, Class<T> type) {
                return new RedisRecords<>(new Table<>(redis, name, type, record -> Optional.empty()));
            }
        };
    }
}
