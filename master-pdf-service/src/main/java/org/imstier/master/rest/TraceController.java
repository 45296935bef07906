package org.imstier.master.rest;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.service.http.Ues;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.trace.TraceEvent;
import org.imstier.store.trace.Traces;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Serves a UE's trace. It needs no PDF, so it can also say why there was none. */
@RestController
class TraceController {
    private final PinDirectory pins;
    private final Traces traces;

    /** The body of {@code GET /api/v1/ues/{ue}/trace}. Its names are a contract: see docs/rest.md. */
    record TraceView(List<TraceEvent> events) {}

    TraceController(PinDirectory pins, Traces traces) {
        this.pins = pins;
        this.traces = traces;
    }

    /** While the UE has a pin, each of its names leads to the events under the others too. */
    @GetMapping("/api/v1/ues/{ue}/trace")
    CompletableFuture<TraceView> trace(@PathVariable String ue) {
        List<SubscriberAlias> typed = Ues.aliasesOf(ue);
        return pins.aliasesOf(typed)
                .thenCompose(pinned -> traces.read(Stream.concat(typed.stream(), pinned.stream())
                                .distinct()
                                .toList())
                        .thenApply(events -> {
                            if (events.isEmpty() && pinned.isEmpty()) {
                                throw Ues.unknown(ue);
                            }
                            return new TraceView(events);
                        }));
    }
}
