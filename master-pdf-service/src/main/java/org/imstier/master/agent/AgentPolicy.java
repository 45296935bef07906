package org.imstier.master.agent;

import java.util.Set;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.Origin;

/**
 * What a master serves, and how.
 *
 * @param realms the Destination-Realms that mean this tier
 * @param redirected the peers that are sent to their PDF, and not proxied
 */
public record AgentPolicy(Origin origin, Set<DiameterIdentity> realms, Set<DiameterIdentity> redirected) {
    public AgentPolicy {
        realms = Set.copyOf(realms);
        redirected = Set.copyOf(redirected);
    }
}
