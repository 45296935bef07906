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

    public SgsnOptions {
        gateways = List.copyOf(gateways);
    }

    public SgsnOptions withGateways(IpAddress... changed) {
        return new SgsnOptions(List.of(changed), waitTime, method, path);
    }

    public SgsnOptions waiting(Duration changed) {
        return new SgsnOptions(gateways, changed, method, path);
    }

    public SgsnOptions with(PushMethod changed) {
        return new SgsnOptions(gateways, waitTime, changed, path);
    }

    public SgsnOptions through(UnaryOperator<Datagrams> changed) {
        return new SgsnOptions(gateways, waitTime, method, changed);
    }
}
