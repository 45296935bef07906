package org.imstier.service.monitor;

import java.util.concurrent.CompletableFuture;

/** Brings gauges up to date before a scrape. If it fails, the others are served all the same. */
public interface Sampler {
    CompletableFuture<Void> sample();
}
