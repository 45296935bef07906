package org.imstier.gateway.memory;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.imstier.common.data.Lists;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.context.Place;

/** All that is remembered of one UE on one APN, the oldest first. */
record UeMemory(List<Remembered> addresses) {
    static final UeMemory NONE = new UeMemory(List.of());
    private static final int MAX_ADDRESSES = 8;

    UeMemory {
        addresses = List.copyOf(addresses);
    }

    Optional<Remembered> find(Place place) {
        return Lists.find(addresses, remembered -> remembered.place().equals(place));
    }

    /** When it is full, the oldest that no gateway is using makes room. */
    UeMemory with(Remembered remembered) {
        UeMemory more = new UeMemory(Lists.put(addresses, remembered, Remembered::place));
        return Lists.find(more.addresses, old -> more.addresses.size() > MAX_ADDRESSES && old.visited() == null)
                .map(oldest -> more.without(oldest::equals))
                .orElse(more);
    }

    UeMemory without(Predicate<Remembered> gone) {
        return new UeMemory(Lists.without(addresses, gone));
    }

    UeMemory changing(Place place, UnaryOperator<Remembered> change) {
        return find(place).map(change).map(this::with).orElse(this);
    }

    /** Where the UE was last is where it is woken, at any of its addresses that has no context elsewhere. */
    UeMemory lastAt(IpAddress sgsn, Predicate<Remembered> chosen) {
        return new UeMemory(addresses.stream()
                .map(kept -> kept.visited() == null && chosen.test(kept) ? kept.leftAt(sgsn, kept.until()) : kept)
                .toList());
    }
}
