package org.imstier.store.pin;

import java.util.Map;
import org.imstier.common.id.DiameterIdentity;
import org.jspecify.annotations.Nullable;

/**
 * A subscriber's link to its PDF.
 *
 * @param pdf the live PDF that serves the subscriber; null while no PDF is live
 */
public record Pin(SubscriberId subscriber, @Nullable LivePdf pdf, Map<Holder.Kind, Integer> holders) {
    public Pin {
        holders = Map.copyOf(holders);
    }

    public int count(Holder.Kind kind) {
        return holders.getOrDefault(kind, 0);
    }

    public boolean isServedBy(DiameterIdentity identity) {
        return pdf != null && pdf.identity().equals(identity);
    }
}
