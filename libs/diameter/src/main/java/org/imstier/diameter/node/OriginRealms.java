package org.imstier.diameter.node;

import com.google.common.collect.Sets;
import java.util.Optional;
import java.util.Set;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.Avp;
import org.imstier.diameter.base.AvpType;
import org.imstier.diameter.base.BaseAvps;
import org.imstier.diameter.base.Command;
import org.imstier.diameter.base.DiameterException;
import org.imstier.diameter.base.DiameterMessage;

/**
 * Which Origin-Realm a node that serves several realms shows. A peer sends a realm's requests only to a node that has
 * named that realm in the capabilities exchange (RFC 6733 6.1.6), so a peer whose own realm is served sees that one.
 */
final class OriginRealms {
    private final DiameterIdentity own;
    private final Set<DiameterIdentity> others;

    OriginRealms(NodeConfiguration node) {
        this.own = node.origin().realm();
        this.others = Set.copyOf(Sets.difference(node.otherRealms(), Set.of(own)));
    }

    DiameterIdentity shownTo(Neighbour neighbour) {
        return others.contains(neighbour.origin().realm()) ? neighbour.origin().realm() : own;
    }

    /** A client's request that is being passed on keeps the client's realm. */
    DiameterMessage inRequest(DiameterMessage request, Neighbour to) {
        return others.isEmpty() || !Command.isSentByServer(request.header())
                ? request
                : shown(request, to, realmOf(request, BaseAvps.DESTINATION_REALM));
    }

    /**
     * A client behind an agent addresses its next request to the realm of the answer, so that must be one that it has a
     * route to.
     */
    DiameterMessage inAnswer(DiameterMessage answer, DiameterMessage request, Neighbour to) {
        return others.isEmpty() || Command.isSentByServer(request.header())
                ? answer
                : shown(
                        answer,
                        to,
                        realmOf(request, BaseAvps.ORIGIN_REALM)
                                .filter(realm -> realmOf(request, BaseAvps.DESTINATION_REALM)
                                        .equals(Optional.of(realm))));
    }

    private DiameterMessage shown(DiameterMessage message, Neighbour to, Optional<DiameterIdentity> clientRealm) {
        DiameterIdentity realm = clientRealm.filter(others::contains).orElseGet(() -> shownTo(to));
        return realm.equals(own) ? message : message.sentFromRealm(realm);
    }

    /** Empty if the AVP is missing or malformed, since the refusal of such a request must still go out. */
    private static Optional<DiameterIdentity> realmOf(DiameterMessage message, AvpType type) {
        try {
            return message.avps().find(type, Avp::identity);
        } catch (DiameterException malformed) {
            return Optional.empty();
        }
    }
}
