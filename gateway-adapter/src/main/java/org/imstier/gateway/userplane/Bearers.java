package org.imstier.gateway.userplane;

import java.util.List;
import org.imstier.common.data.Lists;
import org.imstier.common.id.Apn;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gtp.codec.Teid;
import org.jspecify.annotations.Nullable;

/** A connection as its packets need it. */
record Bearers(PdnConnection connection, Apn apn, List<Bearer> all) {
    @Nullable
    Bearer receivingOn(Teid teid) {
        return Lists.find(all, bearer -> bearer.uplinkTeid() == teid.value()).orElse(null);
    }
}
