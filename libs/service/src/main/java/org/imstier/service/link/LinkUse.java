package org.imstier.service.link;

import java.util.Set;
import org.imstier.diameter.base.Application;
import org.jspecify.annotations.Nullable;

/**
 * What a service uses its Diameter links for. Each declares one as a bean.
 *
 * @param applications those that it advertises
 * @param needed whether the service is unready while no master is linked
 * @param listenPort where it also accepts peers; null for nowhere
 */
public record LinkUse(
        Set<Application> applications,
        boolean needed,
        @Nullable Integer listenPort) {
    public LinkUse(Set<Application> applications, boolean needed) {
        this(applications, needed, null);
    }
}
