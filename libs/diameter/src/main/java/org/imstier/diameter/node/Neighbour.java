package org.imstier.diameter.node;

import java.util.Set;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.Application;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.DiameterMessage;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.base.OriginState;
import org.jspecify.annotations.Nullable;

/**
 * A peer as it names itself in the capabilities exchange.
 *
 * @param product its Product-Name; empty if it gave none
 * @param applications the ids of those that it advertises
 */
public record Neighbour(
        Origin origin,
        String product,
        Set<Long> applications,
        @Nullable OriginState state) {
    static Neighbour of(DiameterMessage capabilities) {
        return new Neighbour(
                capabilities.origin(),
                capabilities.avps().find(BaseAvps.PRODUCT_NAME, Avp::name).orElse(""),
                AdvertisedApplications.of(capabilities),
                OriginState.of(capabilities).orElse(null));
    }

    public DiameterIdentity identity() {
        return origin.host();
    }

    public boolean advertises(Application application) {
        return applications.contains(application.id());
    }

    /** Whether it is one of the tier's own services. */
    public boolean isOfTheTier() {
        return product.equals(StackConfiguration.PRODUCT_NAME);
    }
}
