package org.imstier.pcscf.ipsec;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import org.imstier.service.monitor.Monitors;

/** Counts what IPsec keeps out. */
public final class IpsecDrops {
    /** The values of the metric's label. */
    enum Reason {
        UNKNOWN_SPI,
        BAD_ICV,
        REPLAYED,
        MALFORMED,
        /** The packet's ports are not those of the association that it came on. */
        WRONG_PORTS,
        /** A message other than REGISTER came over a temporary set. */
        NOT_ESTABLISHED,
        UNPROTECTED
    }

    private final Map<Reason, Runnable> counters;

    public IpsecDrops(Monitors monitors) {
        this.counters = Maps.toMap(
                List.of(Reason.values()),
                reason -> monitors.ipsecDropCounter(
                        Ascii.toLowerCase(reason.name()).replace('_', '-')));
    }

    public void countUnprotected() {
        count(Reason.UNPROTECTED);
    }

    void count(Reason reason) {
        requireNonNull(counters.get(reason)).run();
    }
}
