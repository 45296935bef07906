package org.imstier.policy.operator;

import java.util.List;
import org.imstier.common.id.Apn;
import org.jspecify.annotations.Nullable;

/** The UEs that a profile is for: on one of its APNs, and in one of its ranges. An empty list means any. */
public record Selector(List<Apn> apns, List<NumberRange> imsis, List<NumberRange> msisdns) {
    public Selector {
        apns = List.copyOf(apns);
        imsis = List.copyOf(imsis);
        msisdns = List.copyOf(msisdns);
    }

    boolean hasNumbers() {
        return !imsis.isEmpty() || !msisdns.isEmpty();
    }

    boolean includes(@Nullable Apn apn) {
        return apns.isEmpty() || (apn != null && apns.contains(apn));
    }
}
