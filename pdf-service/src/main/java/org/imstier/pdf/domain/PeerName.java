package org.imstier.pdf.domain;

import org.imstier.common.id.DiameterIdentity;

/** The name and the realm of an AF or a gateway. */
public record PeerName(DiameterIdentity host, DiameterIdentity realm) {}
