package org.imstier.store.status;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;
import org.imstier.store.table.RecordFormat;

/** The latest report of each process, aged by Redis's clock. */
public record NodeRegistry(Redis redis) {
    private static final Duration OVERDUE = NodeReport.INTERVAL.multipliedBy(3);
    private static final Duration RETENTION = Duration.ofMinutes(15);
    private static final List<String> KEYS =
            List.of("tier:{nodes}:reports", "tier:{nodes}:times", "tier:{nodes}:format-2");
    private static final Script REPORT = Script.load(NodeRegistry.class, "nodes.lua", "report.lua");
    private static final Script LIST = Script.load(NodeRegistry.class, "nodes.lua", "list.lua");
    private static final RecordFormat<NodeReport> FORMAT = new RecordFormat<>(NodeReport.class);

    public CompletableFuture<Void> report(NodeReport report) {
        return reportAndFindEarlierReleases(report).thenAccept(earlier -> {});
    }

    /** @return the names of the nodes, running or lately stopped, whose release reads only stored format 1 */
    public CompletableFuture<List<String>> reportAndFindEarlierReleases(NodeReport report) {
        return redis.run(REPORT, KEYS, report.name(), FORMAT.encode(report), Long.toString(RETENTION.toMillis()));
    }

    /** Every report, sorted by service and name. */
    public CompletableFuture<List<NodeReport>> list() {
        return redis.run(LIST, KEYS)
                .thenApply(reply -> Script.rows(reply, 2, NodeRegistry::read).stream()
                        .sorted(Comparator.comparing(NodeReport::service).thenComparing(NodeReport::name))
                        .toList());
    }

    private static NodeReport read(List<String> row) {
        NodeReport report = FORMAT.decode(row.get(0));
        return Long.parseLong(row.get(1)) > OVERDUE.toMillis() ? report.overdue() : report;
    }
}
