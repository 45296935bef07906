package org.imstier.lab.chaos;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.stream.Collectors;
import org.imstier.lab.support.LabException;
import org.imstier.lab.support.Polling;
import org.imstier.store.redis.Redis;
import org.imstier.store.table.Table;
import tools.jackson.databind.JsonNode;

/** What must hold of the records in Redis. */
record StoreChecks(Redis redis, ChaosReport report) {
    private static final String CONNECTIONS = "connections:gateway.ims.test";
    private static final List<String> TABLES = List.of(
            "subscribers",
            "calls",
            "registrations",
            CONNECTIONS,
            "notices:gateway.ims.test",
            "outbox:gateway.ims.test",
            "outbox:p-cscf.ims.test");

    private static final Component GATEWAY_SESSIONS = new Component("/gatewaySessions", "/1");
    private static final Component ID = new Component("/id", "/0");
    private static final Component CONTEXTS = new Component("/contexts", "/6");
    private static final Component UPLINK_RATE = new Component("/decision/qos/rate/uplink", "/6/1/1/0");

    /** Where a value is in a record of format 1, and in one of format 2. */
    private record Component(String byName, String byPosition) {
        JsonNode in(JsonNode record) {
            return record.at(record.isArray() ? byPosition : byName);
        }
    }

    /** Checks what must hold at any moment. While Redis is away, the sample is skipped. */
    void sample() {
        try {
            Multiset<String> sessions = HashMultiset.create();
            records("subscribers")
                    .forEach(subscriber -> GATEWAY_SESSIONS
                            .in(subscriber)
                            .forEach(session -> sessions.add(ID.in(session).asString())));
            sessions.entrySet().stream()
                    .filter(session -> session.getCount() > 1)
                    .forEach(session -> report.violation(
                            "gateway session " + session.getElement() + " is in several pins' records"));
            records(CONNECTIONS).stream()
                    .flatMap(connection -> CONTEXTS.in(connection).valueStream())
                    .map(context -> UPLINK_RATE.in(context).asLong(0))
                    .filter(rate -> rate > 1_000L * CheckedCall.MOST_KBPS + CheckedCall.RTCP_BPS)
                    .forEach(rate -> report.violation("a stored decision is above every offer: " + rate + " bit/s"));
            report.count("samples of the store");
        } catch (CompletionException away) {
            report.count("samples while Redis was away");
        }
    }

    /** Waits until Redis has no record left. Every UE must have detached. */
    void awaitNothingLeft() {
        Polling.untilTrue("the removal of every record", () -> {
            List<String> left = TABLES.stream()
                    .filter(table -> !records(table).isEmpty())
                    .collect(Collectors.toCollection(ArrayList::new));
            left.addAll(redis.fieldNames("tier:{directory}:names").join());
            if (!left.isEmpty()) {
                throw new LabException("there are still " + left);
            }
            return true;
        });
    }

    private List<JsonNode> records(String table) {
        return new Table<>(redis, table, JsonNode.class, record -> Optional.empty())
                .readAll().join().stream().flatMap(row -> row.value().stream()).toList();
    }
}
