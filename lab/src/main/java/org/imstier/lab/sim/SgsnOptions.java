package org.imstier.lab.sim;

import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.path.Datagrams;
import org.imstier.gtp.tunnel.PushMethod;

/**
 * @param gateways in the order in which they are tried
 * @param waitTime for each of them
 * @param path what its GTP-C datagrams go through
 */
public record SgsnOptions(
        List<IpAddress> gateways, Duration waitTime, PushMethod method, UnaryOperator<Datagrams> path) {
    public static final SgsnOptions DEFAULT = new SgsnOptions(
            List.of(IpAddress.of("127.0.0.2")), Duration.ofSeconds(12), PushMethod.TRUST, socket -> socket);

    public SgsnOptions waiting(Duration changed) {
        return new SgsnOptions(gateways, changed, method, path);
    }
}
