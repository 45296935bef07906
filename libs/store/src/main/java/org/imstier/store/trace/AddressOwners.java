package org.imstier.store.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Splits the events under one address into the periods of its owners. An address passes from UE to UE and SIP knows no
 * IMSI, so an event belongs to the IMSI that was last served at its address.
 */
final class AddressOwners {
    private final List<List<TraceEvent>> periods = new ArrayList<>();

    /** @param events oldest first */
    AddressOwners(List<TraceEvent> events) {
        TraceName owner = null;
        periods.add(new ArrayList<>());
        for (TraceEvent event : events) {
            TraceName imsi = ownerIn(event).orElse(owner);
            if (owner != null && !owner.equals(imsi)) {
                periods.add(new ArrayList<>());
            }
            owner = imsi;
            newest().add(event);
        }
    }

    /**
     * The IMSI that an event shows to be served. Only a routine event counts: a refused request may have named anybody.
     */
    static Optional<TraceName> ownerIn(TraceEvent event) {
        return event.kind() == TraceEvent.Kind.ROUTINE
                ? event.names().stream().filter(TraceName::isImsi).findFirst()
                : Optional.empty();
    }

    List<TraceEvent> newest() {
        return periods.get(periods.size() - 1);
    }

    /** The events of the owners that have this name; or all, if no owner is known. */
    List<TraceEvent> of(TraceName name) {
        List<TraceEvent> found = new ArrayList<>();
        for (List<TraceEvent> period : periods) {
            List<TraceEvent> named = period.stream()
                    .filter(event -> event.names().contains(name))
                    .toList();
            boolean isFirst = found.isEmpty();
            boolean anonymous = period.stream().allMatch(event -> ownerIn(event).isEmpty());
            found.addAll(anonymous || named.stream().anyMatch(event -> isOfTheOwner(event, isFirst)) ? period : named);
        }
        return found;
    }

    /** A note can be about an earlier owner, whose registration ends after the address has gone to the next. */
    private static boolean isOfTheOwner(TraceEvent event, boolean noEarlierOwner) {
        return switch (event.kind()) {
            case ROUTINE -> true;
            case NOTE -> noEarlierOwner;
            case REFUSAL -> event.names().stream().noneMatch(TraceName::isImsi);
        };
    }
}
