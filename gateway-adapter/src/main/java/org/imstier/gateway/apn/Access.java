package org.imstier.gateway.apn;

import org.imstier.common.id.Apn;
import org.imstier.common.net.IpAddress;

/** An address within an APN. The pools of different APNs may overlap. */
public record Access(Apn apn, IpAddress address) {}
