package org.imstier.store.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.imstier.common.data.Lists;

/**
 * Tells whose the events under one address are. An address changes hands and SIP knows no IMSI, so an event belongs to
 * the IMSI that was last served at its address.
 */
final class Tenures {
    private final List<List<TraceEvent>> tenures = new ArrayList<>();

    /** @param events oldest first */
    Tenures(List<TraceEvent> events) {
        TraceName holder = null;
        tenures.add(new ArrayList<>());
        for (TraceEvent event : events) {
            TraceName imsi = holderIn(event).orElse(holder);
            if (holder != null && !holder.equals(imsi)) {
                tenures.add(new ArrayList<>());
            }
            holder = imsi;
            newest().add(event);
        }
    }

    /** A request that was refused may have named anybody. */
    static Optional<TraceName> holderIn(TraceEvent event) {
        return event.kind() == TraceEvent.Kind.ROUTINE
                ? Lists.find(event.names(), TraceName::isImsi)
                : Optional.empty();
    }

    List<TraceEvent> newest() {
        return tenures.get(tenures.size() - 1);
    }

    /** Those of the holders that have this name; or all, if no holder is known. */
    List<TraceEvent> of(TraceName name) {
        List<TraceEvent> found = new ArrayList<>();
        for (List<TraceEvent> tenure : tenures) {
            List<TraceEvent> named =
                    Lists.without(tenure, event -> !event.names().contains(name));
            boolean isFirst = found.isEmpty();
            boolean anonymous =
                    tenure.stream().allMatch(event -> holderIn(event).isEmpty());
            found.addAll(anonymous || named.stream().anyMatch(event -> isOfTheHolder(event, isFirst)) ? tenure : named);
        }
        return found;
    }

    /** A note can be about an earlier holder, whose registration ends after the address has gone to the next. */
    private static boolean isOfTheHolder(TraceEvent event, boolean noEarlierHolder) {
        return switch (event.kind()) {
            case ROUTINE -> true;
            case NOTE -> noEarlierHolder;
            case REFUSAL -> Lists.find(event.names(), TraceName::isImsi).isEmpty();
        };
    }
}
