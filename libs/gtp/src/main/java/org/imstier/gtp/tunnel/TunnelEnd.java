package org.imstier.gtp.tunnel;

import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Teid;

/** Where a GSN receives a tunnel's datagrams. */
public record TunnelEnd(IpAddress address, Teid teid) {}
