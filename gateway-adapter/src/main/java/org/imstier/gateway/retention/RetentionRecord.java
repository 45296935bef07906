package org.imstier.gateway.retention;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.imstier.common.data.Lists;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.context.ApnAddress;

/** All that is retained of one UE on one APN, the oldest first. */
record RetentionRecord(List<RetainedAddress> addresses) {
    static final RetentionRecord NONE = new RetentionRecord(List.of());
    private static final int MAX_ADDRESSES = 8;

    RetentionRecord {
        addresses = List.copyOf(addresses);
    }

    Optional<RetainedAddress> find(ApnAddress apnAddress) {
        return addresses.stream()
                .filter(retained -> retained.apnAddress().equals(apnAddress))
                .findFirst();
    }

    /** Adds or replaces an address. In a full record, the oldest that no gateway is using makes room. */
    RetentionRecord with(RetainedAddress retained) {
        RetentionRecord more = new RetentionRecord(Lists.put(addresses, retained, RetainedAddress::apnAddress));
        return more.addresses.stream()
                .filter(old -> more.addresses.size() > MAX_ADDRESSES && old.visited() == null)
                .findFirst()
                .map(more::without)
                .orElse(more);
    }

    RetentionRecord without(RetainedAddress gone) {
        return only(other -> !other.equals(gone));
    }

    RetentionRecord only(Predicate<RetainedAddress> wanted) {
        return new RetentionRecord(addresses.stream().filter(wanted).toList());
    }

    RetentionRecord changing(ApnAddress apnAddress, UnaryOperator<RetainedAddress> change) {
        return find(apnAddress).map(change).map(this::with).orElse(this);
    }

    /** Notes the SGSN at which the UE is to be woken, for the chosen addresses that have no context elsewhere. */
    RetentionRecord lastAt(IpAddress sgsn, Predicate<RetainedAddress> chosen) {
        return new RetentionRecord(addresses.stream()
                .map(kept -> kept.visited() == null && chosen.test(kept) ? kept.leftAt(sgsn, kept.until()) : kept)
                .toList());
    }
}
