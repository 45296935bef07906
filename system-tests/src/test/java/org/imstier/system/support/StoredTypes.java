package org.imstier.system.support;

import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The type of each table's records. */
public final class StoredTypes {
    public static final Pattern TABLE_KEY = Pattern.compile("tier:\\{(?:[a-z0-9-]+/)?([a-z-]+)(:.*)?:\\d+}:records");
    private static final Map<String, String> TYPES = Map.ofEntries(
            Map.entry("subscribers", "pdf.domain.session.Subscriber"),
            Map.entry("registrations", "pcscf.registration.Registration"),
            Map.entry("calls", "pcscf.call.Call"),
            Map.entry("security-associations", "pcscf.ipsec.SaSets"),
            Map.entry("terminations", "service.routing.PendingTerminations$Stored"),
            Map.entry("keys", "token.keys.StoredRing"),
            Map.entry("revocations", "service.token.Revocation"),
            Map.entry("outbox", "service.link.Outbox$Undelivered"),
            Map.entry("origin-states", "service.link.OriginStateId"),
            Map.entry("peer-states", "master.agent.PeerOriginStates$Stored"),
            Map.entry("connections", "gateway.context.PdnConnection"),
            Map.entry("restart-counters", "gateway.context.RestartCounter"),
            Map.entry("notices", "gateway.control.PendingNotice"),
            Map.entry("peers", "gateway.control.PathSupervision$Peer"),
            Map.entry("addresses", "gateway.retention.RetentionRecord"));

    private StoredTypes() {}

    public static Set<String> tables() {
        return TYPES.keySet();
    }

    /** @param table its name, with or without its pool and its node */
    public static Class<?> of(String table) {
        try {
            return Class.forName("org.imstier." + TYPES.get(table.replaceAll("^.*/|:.*$", "")));
        } catch (ClassNotFoundException e) {
            throw new AssertionError(e);
        }
    }
}
