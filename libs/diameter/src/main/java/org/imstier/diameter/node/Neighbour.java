package org.imstier.diameter.node;

import org.imstier.common.id.DiameterIdentity;

/** A peer as it names itself in the capabilities exchange. */
record Neighbour(DiameterIdentity identity, String product) {}
