package org.imstier.service.link;

import java.util.Set;
import org.imstier.diameter.base.Application;
import org.imstier.diameter.node.NodeConfiguration;

/**
 * What a service uses its Diameter link for. It declares one as a bean where the default does not fit.
 *
 * @param applications those that it advertises
 * @param needed whether the service is unready while the link is down
 */
public record LinkUse(Set<Application> applications, boolean needed) {
    static final LinkUse DEFAULT = new LinkUse(NodeConfiguration.TIER_APPLICATIONS, true);
}
