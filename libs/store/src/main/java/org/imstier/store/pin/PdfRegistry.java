package org.imstier.store.pin;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The PDFs that pins can go to: they join and leave by their leases, and an operator can drain them. */
public final class PdfRegistry {
    public static final String START_OF_SCAN = "0";

    private static final Script LEASE = Directory.script("lease.lua");
    private static final Script PDFS = Directory.script("pdfs.lua");
    private static final Script EVACUATE = Directory.script("evacuate.lua");

    private final Redis redis;
    private final Set<DiameterIdentity> known = ConcurrentHashMap.newKeySet();

    public PdfRegistry(Redis redis) {
        this.redis = redis;
    }

    /**
     * Counts a PDF as live for {@code lease} from now, by Redis's clock. A lease of zero withdraws it.
     *
     * @return whether it is drained and still has pins
     */
    public CompletableFuture<Boolean> renewLease(LivePdf pdf, int weight, PolicyStatus policy, Duration lease) {
        ObjectNode offer = JsonMapper.shared()
                .createObjectNode()
                .put("weight", weight)
                .put("port", Objects.toString(pdf.diameterPort(), null))
                .put("policy", policy.digest())
                .put("fault", policy.fault())
                .removeNulls();
        return redis.run(
                        LEASE,
                        Directory.KEYS,
                        pdf.identity().name(),
                        pdf.url().toString(),
                        offer.toString(),
                        Long.toString(lease.toMillis()))
                .thenApply(reply -> !reply.isEmpty());
    }

    /** Every PDF that has had a lease, in the order of their names. */
    public CompletableFuture<List<PdfStatus>> list() {
        return redis.run(PDFS, Directory.KEYS)
                .thenApply(reply -> Script.rows(reply, PdfStatus.FIELDS, PdfStatus::read).stream()
                        .sorted(Comparator.comparing(pdf -> pdf.identity().name()))
                        .toList());
    }

    /** Whether a PDF of this name has ever taken a lease. */
    public CompletableFuture<Boolean> isPdf(DiameterIdentity identity) {
        return known.contains(identity)
                ? completedFuture(true)
                : redis.call(commands -> commands.hexists(Directory.key("urls"), identity.name()))
                        .thenApply(exists -> {
                            if (exists) {
                                known.add(identity);
                            }
                            return exists;
                        });
    }

    /**
     * A drained PDF gets no new pins, and each of its pins moves when it is next used. The mark survives a restart of
     * the PDF.
     */
    public CompletableFuture<Void> setDrained(DiameterIdentity pdf, boolean drained) {
        String key = Directory.key("drained");
        return redis.call(commands -> drained ? commands.sadd(key, pdf.name()) : commands.srem(key, pdf.name()))
                .thenAccept(count -> {});
    }

    /**
     * Moves some of a drained PDF's pins without waiting for their use.
     *
     * @param cursor {@link #START_OF_SCAN}, or what the last call returned
     */
    public CompletableFuture<String> evacuate(DiameterIdentity pdf, String cursor) {
        return redis.run(EVACUATE, Directory.KEYS, pdf.name(), cursor).thenApply(reply -> reply.get(0));
    }
}
