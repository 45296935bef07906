package org.imstier.pdf.application.port;

import java.util.function.Function;
import org.imstier.pdf.domain.session.ProvisioningMode;

/** The way to each peer. */
public record Notifiers(AfNotifier afs, Function<ProvisioningMode, GatewayNotifier> gateways) {
    public GatewayNotifier gateway(ProvisioningMode mode) {
        return gateways.apply(mode);
    }
}
