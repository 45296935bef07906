package org.imstier.store.table;

/** What has come of {@link Table#commit}. */
public sealed interface Commit<T> {
    /** The record is stored, and the effects have been carried out. */
    record Done<T>(Row<T> row) implements Commit<T> {}

    /** Another process has written the record since it was seen. Nothing has changed. */
    record Conflict<T>(Row<T> current) implements Commit<T> {}

    /** The condition with this index does not hold. Nothing has changed. */
    record Unmet<T>(int condition) implements Commit<T> {}
}
