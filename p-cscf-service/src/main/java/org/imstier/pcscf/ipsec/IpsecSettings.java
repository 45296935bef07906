package org.imstier.pcscf.ipsec;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.IntStream;
import org.imstier.ipsec.esp.Algorithms;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings for IPsec. docs/reference/configuration.md describes each.
 *
 * @param serverPort null for the SIP port plus 1,040, which makes 6100 of 5060
 * @param algorithms the preferred first; empty for all
 */
public record IpsecSettings(
        @DefaultValue("true") boolean enabled,
        @Nullable Integer serverPort,
        @DefaultValue List<Algorithms> algorithms) {
    private static final int OFFSET = 1_040;
    private static final int MAX_PORT = 65_535;

    /** A UE has at most three sets, and each has a client port of ours to itself. */
    private static final int CLIENT_PORTS = 8;

    public IpsecSettings {
        checkArgument(
                serverPort == null || (serverPort > 0 && serverPort <= MAX_PORT - CLIENT_PORTS),
                "tier.p-cscf.ipsec.server-port must be from 1 to %s",
                MAX_PORT - CLIENT_PORTS);
        algorithms = algorithms.isEmpty() ? List.of(Algorithms.values()) : List.copyOf(algorithms);
    }

    int serverPortBeside(int sipPort) {
        return requireNonNullElse(
                serverPort, sipPort + OFFSET + CLIENT_PORTS <= MAX_PORT ? sipPort + OFFSET : sipPort - OFFSET);
    }

    /** Our protected client ports. They exist only inside ESP, so no socket is bound to them. */
    static List<Integer> clientPortsAfter(int serverPort) {
        return IntStream.rangeClosed(serverPort + 1, serverPort + CLIENT_PORTS)
                .boxed()
                .toList();
    }
}
