package org.imstier.diameter.node;

import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.OriginState;
import org.jspecify.annotations.Nullable;

/** A peer as it names itself in the capabilities exchange. */
record Neighbour(
        DiameterIdentity identity, String product, @Nullable OriginState state) {}
