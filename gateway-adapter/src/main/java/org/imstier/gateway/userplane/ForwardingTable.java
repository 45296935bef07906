package org.imstier.gateway.userplane;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.imstier.common.data.Lists;
import org.imstier.common.id.Apn;
import org.imstier.common.net.IpAddress;
import org.imstier.gateway.apn.Access;
import org.imstier.gateway.apn.AccessPoint;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.AddressKey;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gtp.codec.Teid;
import org.jspecify.annotations.Nullable;

/**
 * The connections that have traffic, in the form that packets need. A stored connection is dozens of objects all over
 * the heap, and following them costs a packet about as much as its system calls. An entry is made by its first packet,
 * and goes when its connection changes.
 */
public final class ForwardingTable {
    private final Connections connections;
    private final AccessPoints accessPoints;
    private final Meters meters;
    private final Map<Teid, Bearers> byTeid = new ConcurrentHashMap<>();
    private final Map<AddressKey, Bearers> byAddress = new ConcurrentHashMap<>();

    public ForwardingTable(Connections connections, AccessPoints accessPoints, Meters meters) {
        this.connections = connections;
        this.accessPoints = accessPoints;
        this.meters = meters;
    }

    /** To be called once {@link Connections} no longer has a connection in this state, or has it newly. */
    public void forget(PdnConnection connection) {
        connection.contexts().forEach(context -> byTeid.remove(context.teid()));
        AddressKey.allOf(connection.access()).forEach(byAddress::remove);
    }

    @Nullable
    Bearers byDataTeid(Teid teid) {
        return find(byTeid, teid, () -> connections.byDataTeid(teid));
    }

    @Nullable
    Bearers byAddress(Apn apn, IpAddress address) {
        return find(byAddress, AddressKey.of(apn, address), () -> connections.byAddress(apn, address));
    }

    /** The connection is read again under the key's lock, so that {@link #forget} cannot come in between. */
    private <K> @Nullable Bearers find(Map<K, Bearers> index, K key, Supplier<Optional<PdnConnection>> current) {
        Bearers known = index.get(key);
        return known != null || current.get().isEmpty()
                ? known
                : index.computeIfAbsent(
                        key, unused -> current.get().map(this::flatten).orElse(null));
    }

    private Bearers flatten(PdnConnection connection) {
        Access access = connection.access();
        return new Bearers(
                connection,
                // The one that all of the APN's packets share.
                accessPoints.find(access.apn()).map(AccessPoint::apn).orElse(access.apn()),
                Lists.map(connection.contexts(), context -> Bearer.of(access, context, meters.of(context))));
    }
}
