package org.imstier.master.rest;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.common.id.TypedNames;
import org.imstier.service.http.Ues;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.trace.TraceEvent;
import org.imstier.store.trace.TraceName;
import org.imstier.store.trace.TraceReader;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Serves a UE's trace. It needs no PDF, so it can also say why there was none. */
@RestController
record TraceController(PinDirectory pins, TraceReader traces) {

    /**
     * A trace. Its names and those of its events are a contract: see openapi.yaml.
     *
     * @param names what the subscriber goes by in these events, the latest first
     * @param subject the name under which to ask for its present calls and contexts
     */
    record TraceView(
            List<String> names,
            String subject,
            @JsonIgnoreProperties("names") List<TraceEvent> events) {}

    /** Any text may be a Call-ID. A pin knows the names that have had no event for longer than traces are kept. */
    @GetMapping("/api/v1/ues/{ue}/trace")
    CompletableFuture<TraceView> trace(@PathVariable String ue) {
        List<SubscriberAlias> typed = SubscriberAlias.candidates(ue);
        List<TraceName> calls = List.of(TraceName.ofCall(ue.strip()), TraceName.ofCall(TypedNames.bare(ue)));
        return pins.aliasesOf(typed).thenCompose(pinned -> {
            var names = ImmutableSet.copyOf(Iterables.concat(TraceName.of(typed), TraceName.of(pinned), calls));
            return traces.read(names.asList()).thenApply(events -> {
                if (events.isEmpty() && pinned.isEmpty()) {
                    throw Ues.unknown(ue);
                }
                String subject = partyTo(calls, events).orElse(ue);
                return new TraceView(namesIn(events, pinned), subject, events);
            });
        });
    }

    private static List<String> namesIn(List<TraceEvent> events, List<SubscriberAlias> pinned) {
        return Stream.concat(
                        TraceName.of(pinned).stream(),
                        Lists.reverse(events).stream().flatMap(event -> event.names().stream()))
                .filter(name -> !name.isCall())
                .map(TraceName::toString)
                .distinct()
                .toList();
    }

    /** A name of the UE that was in a call. An address is the last choice, since it may be another UE's by now. */
    private static Optional<String> partyTo(List<TraceName> calls, List<TraceEvent> events) {
        return events.stream()
                .filter(event -> !Collections.disjoint(event.names(), calls))
                .flatMap(event -> event.names().stream())
                .filter(name -> !name.isCall())
                .min(Comparator.comparing(TraceName::isAddress))
                .map(TraceName::toString);
    }
}
