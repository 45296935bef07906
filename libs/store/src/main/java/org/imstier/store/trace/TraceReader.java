package org.imstier.store.trace;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Reply;

/** Puts a subscriber's trace together from what every node has stored under its names. */
public record TraceReader(Redis redis) {
    private static final Comparator<TraceEvent> OLDEST_FIRST = Comparator.comparing(TraceEvent::time);

    /** The events under these names, and under the IMSIs that those show. An address stands for its newest UE. */
    public CompletableFuture<List<TraceEvent>> read(List<TraceName> names) {
        // What a dual-stack UE has sent from its second address leads to its IMSI only through that address.
        return under(names)
                .thenCompose(events ->
                        ownersIn(events).isEmpty() ? widened(events, addressesIn(events)) : completedFuture(events))
                .thenCompose(events -> widened(events, ownersIn(events)));
    }

    private CompletableFuture<List<TraceEvent>> widened(List<TraceEvent> known, List<TraceName> more) {
        return under(more)
                .thenApply(found -> Stream.concat(known.stream(), found.stream())
                        .distinct()
                        .sorted(OLDEST_FIRST)
                        .toList());
    }

    private static List<TraceName> ownersIn(List<TraceEvent> events) {
        return events.stream()
                .flatMap(event -> AddressOwners.ownerIn(event).stream())
                .distinct()
                .toList();
    }

    /** The addresses in the events, but not in refusals: a refused request may have named anybody's. */
    private static List<TraceName> addressesIn(List<TraceEvent> events) {
        return events.stream()
                .filter(event -> event.kind() != TraceEvent.Kind.REFUSAL)
                .flatMap(event -> event.names().stream())
                .filter(TraceName::isAddress)
                .distinct()
                .toList();
    }

    private CompletableFuture<List<TraceEvent>> under(List<TraceName> names) {
        return fromEach(List.of(fromEach(names, this::own), fromEach(names, this::linked)), part -> part);
    }

    private CompletableFuture<List<TraceEvent>> own(TraceName name) {
        return events(name).thenApply(events -> name.isAddress() ? new AddressOwners(events).newest() : events);
    }

    private CompletableFuture<List<TraceEvent>> linked(TraceName name) {
        return redis.perform(TraceWriter.operation(name.linksKey(), "links"))
                .thenApply(Reply::strings)
                .thenCompose(addresses -> fromEach(
                        addresses,
                        address -> events(new TraceName(address))
                                .thenApply(events -> name.isAddress()
                                        ? events.stream()
                                                .filter(event -> event.names().contains(name))
                                                .toList()
                                        : new AddressOwners(events).of(name))));
    }

    private CompletableFuture<List<TraceEvent>> events(TraceName name) {
        return redis.perform(TraceWriter.operation(name.eventsKey(), "events"))
                .thenApply(stored -> stored.values().stream()
                        .map(TraceWriter.FORMAT::decode)
                        .sorted(OLDEST_FIRST)
                        .toList());
    }

    private static <T> CompletableFuture<List<TraceEvent>> fromEach(
            List<T> sources, Function<T, CompletableFuture<List<TraceEvent>>> read) {
        return Futures.all(sources.stream().map(read).toList())
                .thenApply(all -> all.stream().flatMap(List::stream).toList());
    }
}
