package org.imstier.store.trace;

import org.imstier.store.redis.Script;

/** Where a name's events and links are. The digest keeps a name from choosing its own hash tag. */
final class TraceKeys {
    private TraceKeys() {}

    static String events(TraceName name) {
        return "tier:{trace:" + Script.sha1(name.key()) + "}";
    }

    /** The key of the set of addresses under which more of a name's events are stored. */
    static String links(TraceName name) {
        return events(name) + ":links";
    }
}
