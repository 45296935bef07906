package org.imstier.master;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.ToLongFunction;
import org.imstier.service.monitor.Sampler;
import org.imstier.store.pin.PdfRegistry;
import org.imstier.store.pin.PdfStatus;
import org.springframework.stereotype.Component;

/** Shows the pin directory as metrics. Every master has the same values. */
@Component
class PdfMetrics implements Sampler {
    private final PdfRegistry pdfs;
    private final Map<MultiGauge, ToLongFunction<PdfStatus>> gauges;

    PdfMetrics(PdfRegistry pdfs, MeterRegistry registry) {
        this.pdfs = pdfs;
        this.gauges = Map.of(
                MultiGauge.builder("tier.pdf.pins")
                        .description("The subscribers that are pinned to a PDF")
                        .register(registry),
                PdfStatus::pins,
                MultiGauge.builder("tier.pdf.live")
                        .description("1 while a PDF has its lease")
                        .register(registry),
                pdf -> pdf.live() ? 1 : 0,
                MultiGauge.builder("tier.pdf.policy.refused")
                        .description("1 while a live PDF refuses its policy file")
                        .register(registry),
                pdf -> pdf.live() && pdf.policy().fault() != null ? 1 : 0);
    }

    /** Refreshes the gauges. While Redis is away they disappear, so that no old value is shown. */
    @Override
    public CompletableFuture<Void> sample() {
        return pdfs.list()
                .exceptionally(away -> List.of())
                .thenAccept(all -> gauges.forEach((gauge, value) -> gauge.register(
                        all.stream()
                                .map(pdf -> MultiGauge.Row.of(
                                        Tags.of("pdf", pdf.identity().name()), value.applyAsLong(pdf)))
                                .toList(),
                        true)));
    }
}
