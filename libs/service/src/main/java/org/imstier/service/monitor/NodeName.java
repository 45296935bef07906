package org.imstier.service.monitor;

import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import org.imstier.common.net.IpAddress;
import org.springframework.core.env.Environment;

/** What a process is called in traces and reports. */
record NodeName(String name, String service, String version) {
    /** The Diameter identity; or the host and port for token-service, which has none. */
    static NodeName of(Environment settings) {
        String service = settings.getRequiredProperty("spring.application.name");
        String host = settings.getProperty("server.address", "");
        if (IpAddress.tryParse(host).filter(IpAddress::isOfAHost).isEmpty()) {
            host = settings.getProperty("HOSTNAME", host);
        }
        return new NodeName(
                settings.getProperty("tier.diameter.identity", host + ":" + settings.getProperty("server.port"))
                        .toLowerCase(Locale.ROOT),
                service,
                requireNonNullElse(NodeName.class.getPackage().getImplementationVersion(), "unknown"));
    }
}
