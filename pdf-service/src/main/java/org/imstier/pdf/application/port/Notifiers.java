package org.imstier.pdf.application.port;

import java.util.function.Function;
import org.imstier.pdf.domain.session.IpCanAttributes;

/** @param gateways chooses the adapter by what was agreed when a gateway opened its session */
public record Notifiers(AfNotifier afs, Function<IpCanAttributes, GatewayNotifier> gateways) {}
