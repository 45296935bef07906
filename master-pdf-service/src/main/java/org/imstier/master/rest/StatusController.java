package org.imstier.master.rest;

import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.store.pin.PdfRegistry;
import org.imstier.store.pin.PdfStatus;
import org.imstier.store.status.NodeRegistry;
import org.imstier.store.status.NodeReport;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Shows the whole tier at a glance, from what each process has stored. */
@RestController
record StatusController(NodeRegistry nodes, PdfRegistry pdfs, Clock clock) {

    /** The response about the tier. Its names are a contract: see openapi.yaml. */
    record StatusView(Instant time, long intervalSeconds, List<NodeReport> nodes, List<PdfStatus> pdfs) {}

    @GetMapping("/api/v1/status")
    CompletableFuture<StatusView> status() {
        return nodes.list()
                .thenCombine(
                        pdfs.list(),
                        (reports, all) ->
                                new StatusView(clock.instant(), NodeReport.INTERVAL.toSeconds(), reports, all));
    }
}
