package org.imstier.store.pin;

import java.util.List;
import java.util.Objects;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SubscriberAlias;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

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

    /** The options of the claim, as claim.lua reads them. A script would take a null field for a value. */
    ObjectNode options() {
        ObjectNode options = JsonMapper.shared()
                .createObjectNode()
                .put("beside", beside == null ? null : beside.stored())
                .put("prefer", Objects.toString(preferredPdf, null))
                .removeNulls();
        if (origin != null) {
            options.putObject("pool")
                    .put("apn", Objects.toString(origin.scope().apn(), null))
                    .put("domain", Objects.toString(origin.scope().domain(), null))
                    .put("gateway", Objects.toString(origin.gateway(), null))
                    .removeNulls();
        }
        return options;
    }
}
