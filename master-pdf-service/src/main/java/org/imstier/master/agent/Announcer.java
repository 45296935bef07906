package org.imstier.master.agent;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.store.pin.PdfRegistry;
import org.imstier.store.pin.PdfStatus;
import org.imstier.store.route.MasterRegistry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Tells the other services, through Redis, that this master is there to connect to. */
@Component
public final class Announcer {
    private static final Logger log = LoggerFactory.getLogger(Announcer.class);
    private static final Duration RENEWAL_INTERVAL = Duration.ofSeconds(1);
    private static final Duration LEASE = Duration.ofSeconds(5);

    /** After this many renewals, one PDF that cannot connect no longer keeps the master unready. */
    private static final int MAX_RENEWALS_WAITED = 10;

    private final DiameterNode node;

    private final MasterRegistry masters;
    private final PdfRegistry pdfs;
    private final AtomicInteger renewals = new AtomicInteger();
    private volatile boolean known;

    Announcer(DiameterNode node, MasterRegistry masters, PdfRegistry pdfs) {
        this.node = node;

        this.masters = masters;
        this.pdfs = pdfs;
    }

    public void start(String host, int port, Scheduler scheduler) {
        scheduler.every(
                RENEWAL_INTERVAL,
                () -> Futures.detach(
                        renew(host, port),
                        failure -> log.debug("This master was not announced: {}", Futures.describe(failure))));
    }

    /**
     * Whether the PDFs that were serving when this master started have connected. Until then it would refuse their UEs.
     */
    public boolean isKnownToPdfs() {
        return known;
    }

    private CompletableFuture<Void> renew(String host, int port) {
        CompletableFuture<Void> announced = masters.announce(node.origin().host(), host, port, LEASE);
        return known
                ? announced
                : announced.thenCompose(done -> pdfs.list()).thenAccept(all -> {
                    List<Boolean> linked = all.stream()
                            .filter(PdfStatus::live)
                            .map(pdf -> node.isOpen(pdf.identity()))
                            .toList();
                    known |= !linked.contains(false)
                            || (linked.contains(true) && renewals.incrementAndGet() > MAX_RENEWALS_WAITED);
                });
    }
}
