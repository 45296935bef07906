package org.imstier.store.pin;

import com.google.common.collect.ImmutableMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SubscriberAlias;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of a claim for a pin.
 *
 * @param beside the holder whose pin is to be joined, whatever the aliases lead to
 * @param origin where the addresses come from, if the holder is a gateway session
 * @param preferredPdf where the pin is to move, if no AF session holds it and that PDF takes pins
 */
public record PinRequest(
        Holder holder,
        List<SubscriberAlias> aliases,
        @Nullable Holder beside,
        @Nullable AddressOrigin origin,
        @Nullable DiameterIdentity preferredPdf) {
    public PinRequest {
        aliases = List.copyOf(aliases);
    }

    public static PinRequest of(Holder holder, List<? extends SubscriberAlias> aliases) {
        return new PinRequest(holder, List.copyOf(aliases), null, null, null);
    }

    public PinRequest preferring(@Nullable DiameterIdentity pdf) {
        return new PinRequest(holder, aliases, beside, origin, pdf);
    }

    /** A copy of this request that finds nothing unless the holder has a pin already. */
    public PinRequest ifHeld() {
        return new PinRequest(holder, aliases, holder, origin, preferredPdf);
    }

    /** The options of the claim, as claim.lua reads them. */
    ImmutableMap.Builder<String, Object> options() {
        ImmutableMap.Builder<String, Object> options = ImmutableMap.builder();
        if (beside != null) {
            options.put("beside", beside.stored());
        }
        if (preferredPdf != null) {
            options.put("prefer", preferredPdf.name());
        }
        if (origin != null) {
            Map<String, String> pool = new HashMap<>();
            Optional.ofNullable(origin.scope().apn()).ifPresent(apn -> pool.put("apn", apn.name()));
            Optional.ofNullable(origin.scope().domain()).ifPresent(domain -> pool.put("domain", domain.name()));
            Optional.ofNullable(origin.gateway()).ifPresent(gateway -> pool.put("gateway", gateway.name()));
            options.put("pool", pool);
        }
        return options;
    }
}
