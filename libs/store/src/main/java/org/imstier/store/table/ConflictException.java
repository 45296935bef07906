package org.imstier.store.table;

/** Another process wrote the record after this one read it. Nothing was written. */
public final class ConflictException extends RuntimeException {
    ConflictException(String table) {
        super("another process changed a record of " + table);
    }
}
