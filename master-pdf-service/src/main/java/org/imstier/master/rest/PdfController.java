package org.imstier.master.rest;

import java.util.concurrent.CompletableFuture;
import org.imstier.common.data.Text;
import org.imstier.service.http.Page;
import org.imstier.store.pin.PdfRegistry;
import org.imstier.store.pin.PdfStatus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;

/** Shows the PDFs, and drains them. */
@RestController
@RequestMapping("/api/v1/pdfs")
record PdfController(PdfRegistry pdfs) {
    private static final Logger log = LoggerFactory.getLogger(PdfController.class);

    @GetMapping
    CompletableFuture<Page<PdfStatus>> list(ServerWebExchange exchange) {
        Page.Request page = Page.Request.of(exchange);
        return pdfs.list()
                .thenApply(all -> page.select(all, pdf -> pdf.identity().name()));
    }

    @GetMapping("/{pdf}")
    CompletableFuture<PdfStatus> read(@PathVariable String pdf) {
        return pdfs.list()
                .thenApply(all -> all.stream()
                        .filter(known -> known.identity().name().equalsIgnoreCase(pdf))
                        .findFirst()
                        .orElseThrow(() -> new ResponseStatusException(
                                HttpStatus.NOT_FOUND, "no PDF is named '" + Text.printable(pdf) + "'")));
    }

    @PutMapping("/{pdf}/drain")
    CompletableFuture<PdfStatus> drain(@PathVariable String pdf) {
        return setDrained(pdf, true);
    }

    @DeleteMapping("/{pdf}/drain")
    CompletableFuture<PdfStatus> undrain(@PathVariable String pdf) {
        return setDrained(pdf, false);
    }

    private CompletableFuture<PdfStatus> setDrained(String pdf, boolean drained) {
        return read(pdf)
                .thenCompose(known -> pdfs.setDrained(known.identity(), drained)
                        .thenRun(
                                () -> log.info("{} {}", known.identity(), drained ? "is drained" : "takes pins again")))
                .thenCompose(done -> read(pdf));
    }
}
