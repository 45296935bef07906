package org.imstier.gtp.path;

import java.time.Duration;
import java.util.List;
import org.imstier.common.net.IpPrefix;
import org.imstier.gtp.extension.Extensions;

/**
 * How a GSN treats its peers.
 *
 * @param responseTime what it may take over a request whose sender has not said
 * @param waitTime how long it waits for a response of its own
 * @param extensionPeers those that are sent extensions before they have used one
 */
public record PathSettings(
        Retransmission retransmission,
        Duration responseTime,
        Duration waitTime,
        Extensions extensions,
        List<IpPrefix> extensionPeers) {
    /** The longest wait time that a peer can ask for, since its request is cached for as long. */
    public static final Duration LONGEST_WAIT = Duration.ofMinutes(2);

    public PathSettings {
        extensionPeers = List.copyOf(extensionPeers);
    }

    /** Settings whose response time and wait time are both T3-RESPONSE times N3-REQUESTS. */
    public static PathSettings of(Retransmission retransmission, IpPrefix... extensionPeers) {
        return new PathSettings(
                retransmission,
                retransmission.total(),
                retransmission.total(),
                Extensions.DEFAULT,
                List.of(extensionPeers));
    }
}
