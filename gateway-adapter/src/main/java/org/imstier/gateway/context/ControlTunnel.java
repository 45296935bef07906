package org.imstier.gateway.context;

import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.tunnel.TunnelEnd;

/** Both ends of a control tunnel. */
public record ControlTunnel(Teid gateway, TunnelEnd sgsn) {}
