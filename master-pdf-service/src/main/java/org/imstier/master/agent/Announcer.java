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

/** Tells the other services, through Redis, that this master is there to connect to. */
public final class Announcer {
    private static final Logger log = LoggerFactory.getLogger(Announcer.class);
    private static final Duration PAUSE = Duration.ofSeconds(1);
    private static final Duration LEASE = Duration.ofSeconds(5);

    /** After these, one PDF that cannot connect no longer keeps the master from serving the others' UEs. */
    private static final int PATIENT_BEATS = 10;

    private final DiameterNode node;
    private final String host;
    private final int port;
    private final MasterRegistry masters;
    private final PdfRegistry pdfs;
    private final AtomicInteger beats = new AtomicInteger();
    private volatile boolean known;

    public Announcer(DiameterNode node, String host, int port, MasterRegistry masters, PdfRegistry pdfs) {
        this.node = node;
        this.host = host;
        this.port = port;
        this.masters = masters;
        this.pdfs = pdfs;
    }

    public void start(Scheduler scheduler) {
        scheduler.every(
                PAUSE,
                () -> Futures.detach(
                        beat(), failure -> log.debug("This master was not announced: {}", Futures.describe(failure))));
    }

    /** Whether the PDFs that were serving when it started have connected. Until then it would refuse their UEs. */
    public boolean isKnownToPdfs() {
        return known;
    }

    private CompletableFuture<Void> beat() {
        CompletableFuture<Void> announced = masters.announce(node.origin().host(), host, port, LEASE);
        return known
                ? announced
                : announced.thenCompose(done -> pdfs.list()).thenAccept(all -> {
                    List<Boolean> linked = all.stream()
                            .filter(PdfStatus::live)
                            .map(pdf -> node.isOpen(pdf.identity()))
                            .toList();
                    known |= !linked.contains(false)
                            || (linked.contains(true) && beats.incrementAndGet() > PATIENT_BEATS);
                });
    }
}
