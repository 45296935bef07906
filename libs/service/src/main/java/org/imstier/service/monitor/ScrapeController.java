package org.imstier.service.monitor;

import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Serves the metrics. Spring Boot's own support for that would add a second to each start. */
@RestController
record ScrapeController(PrometheusMeterRegistry registry, List<Sampler> samplers) {

    @GetMapping("/actuator/prometheus")
    CompletableFuture<ResponseEntity<String>> scrape() {
        return Futures.all(samplers.stream()
                        .map(sampler -> sampler.sample().exceptionally(failure -> null))
                        .toList())
                .thenApplyAsync(sampled -> ResponseEntity.ok()
                        .header(HttpHeaders.CONTENT_TYPE, "text/plain;version=0.0.4;charset=utf-8")
                        .body(registry.scrape()));
    }
}
