package org.imstier.policy.operator;

import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.common.id.Imsi;
import org.imstier.common.id.Msisdn;

/** Those whom a profile is for: on one of its APNs, and in one of its ranges. Having none of either means any. */
public record Selector(List<Apn> apns, List<NumberRange> imsis, List<NumberRange> msisdns) {
    public Selector {
        apns = List.copyOf(apns);
        imsis = List.copyOf(imsis);
        msisdns = List.copyOf(msisdns);
    }

    boolean selects(Subject subject) {
        Apn apn = subject.apn();
        Imsi imsi = subject.imsi();
        Msisdn msisdn = subject.msisdn();
        boolean inRange = (imsis.isEmpty() && msisdns.isEmpty())
                || (imsi != null && imsis.stream().anyMatch(range -> range.contains(imsi.digits())))
                || (msisdn != null && msisdns.stream().anyMatch(range -> range.contains(msisdn.digits())));
        return inRange && (apns.isEmpty() || (apn != null && apns.contains(apn)));
    }
}
