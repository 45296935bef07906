package org.imstier.store.redis;

/** The ways in which records are stored. A release reads all of them, and earlier releases read only the first. */
public enum StoredFormat {
    /** Format 1. */
    JSON,
    /** Format 2. */
    PACKED
}
