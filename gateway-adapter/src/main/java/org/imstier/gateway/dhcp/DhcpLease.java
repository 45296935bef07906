package org.imstier.gateway.dhcp;

import java.time.Instant;
import org.imstier.common.net.IpAddress;

/** An address that a server has lent, and when it has to be asked for again. */
public record DhcpLease(String client, IpAddress address, IpAddress server, Instant renewAt, Instant expiresAt) {}
