package org.imstier.gateway.context;

import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.qos.QosProfile;
import org.imstier.gtp.tunnel.TunnelEnd;

/**
 * The one tunnel of a common context to an SGSN. Its ends stay those of its first member.
 *
 * @param qos what that member was given
 */
public record SharedTunnel(Teid gateway, TunnelEnd sgsn, QosProfile qos) {}
