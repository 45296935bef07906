package org.imstier.system.support;

import java.util.List;
import java.util.function.UnaryOperator;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.path.Datagrams;
import org.imstier.gtp.tunnel.PushMethod;
import org.imstier.lab.sim.SgsnOptions;

/** The options of SGSNs that differ from the lab's. */
public final class Sgsns {
    private Sgsns() {}

    public static SgsnOptions toward(IpAddress... gateways) {
        return toward(SgsnOptions.DEFAULT.method(), gateways);
    }

    public static SgsnOptions toward(PushMethod method, IpAddress... gateways) {
        return new SgsnOptions(List.of(gateways), SgsnOptions.DEFAULT.waitTime(), method, SgsnOptions.DEFAULT.path());
    }

    /** One that reaches the {@link ExtraGateway} through {@code path}. */
    public static SgsnOptions through(UnaryOperator<Datagrams> path) {
        return new SgsnOptions(
                List.of(ExtraGateway.ADDRESS), SgsnOptions.DEFAULT.waitTime(), SgsnOptions.DEFAULT.method(), path);
    }
}
