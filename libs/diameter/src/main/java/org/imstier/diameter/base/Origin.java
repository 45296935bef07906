package org.imstier.diameter.base;

import org.imstier.common.id.DiameterIdentity;

/** A node as it names itself in its messages. */
public record Origin(DiameterIdentity host, DiameterIdentity realm) {

    static Origin read(Avps avps) {
        return new Origin(
                avps.required(BaseAvps.ORIGIN_HOST, Avp::identity),
                avps.required(BaseAvps.ORIGIN_REALM, Avp::identity));
    }

    Avps toAvps() {
        return Avps.of(BaseAvps.ORIGIN_HOST.of(host.name()), BaseAvps.ORIGIN_REALM.of(realm.name()));
    }
}
