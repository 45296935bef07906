package org.imstier.store.table;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.imstier.common.data.Octets;

/**
 * The rows of a table that this process has last read or written. Another process may have changed any of them since.
 * The latest are kept decoded, and many more as they are stored, which takes a tenth of the memory.
 */
final class RowCache<T> {
    /** Each young collection copies them all. */
    private static final int DECODED_ROWS = 512;

    private static final int LONGEST_DECODED = 8_192;
    private static final long STORED_OCTETS = 64 << 20;

    /** What the heap spends on an entry beside its octets. */
    private static final int ENTRY_OVERHEAD = 150;

    private final RecordFormat<T> format;

    // Both have the least recently used first, and a key is in at most one.
    private final Map<String, Decoded<T>> decoded = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<String, Octets> stored = new LinkedHashMap<>();
    private long storedOctets;

    private record Decoded<T>(Row<T> row, Octets stored) {}

    RowCache(RecordFormat<T> format) {
        this.format = format;
    }

    synchronized Optional<Row<T>> get(String key) {
        Decoded<T> known = decoded.get(key);
        if (known != null) {
            return Optional.of(known.row());
        }
        return Optional.ofNullable(stored.get(key)).map(octets -> read(key, octets));
    }

    /** Notes what Redis has, and decodes it unless that has been done. Empty octets stand for no record. */
    synchronized Row<T> read(String key, Octets octets) {
        Decoded<T> known = decoded.get(key);
        if (known != null && known.stored().equals(octets)) {
            return known.row();
        }
        return put(key, octets.isEmpty() ? Optional.empty() : Optional.of(format.decode(octets)), octets);
    }

    synchronized Row<T> put(String key, Optional<T> value, Octets octets) {
        Row<T> row = new Row<>(key, value, RecordFormat.versionOf(octets));
        remove(key);
        if (octets.length() > LONGEST_DECODED) {
            keepStored(key, octets);
        } else if (value.isPresent()) {
            decoded.put(key, new Decoded<>(row, octets));
        }
        if (decoded.size() > DECODED_ROWS) {
            Decoded<T> oldest = decoded.values().iterator().next();
            decoded.remove(oldest.row().key());
            keepStored(oldest.row().key(), oldest.stored());
        }
        return row;
    }

    synchronized void remove(String key) {
        Octets removed = decoded.remove(key) == null ? stored.remove(key) : null;
        if (removed != null) {
            storedOctets -= removed.length() + ENTRY_OVERHEAD;
        }
    }

    private void keepStored(String key, Octets octets) {
        stored.put(key, octets);
        storedOctets += octets.length() + ENTRY_OVERHEAD;
        while (storedOctets > STORED_OCTETS) {
            remove(stored.keySet().iterator().next());
        }
    }
}
