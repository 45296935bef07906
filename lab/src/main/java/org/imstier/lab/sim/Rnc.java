package org.imstier.lab.sim;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.imstier.common.data.Octets;
import org.imstier.common.id.UeAddress;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.codec.Teid;
import org.imstier.gtp.ip.IpPacket;

/** Splits each shared tunnel into its members' radio bearers, by the destination of each packet. */
final class Rnc {
    private final Map<Teid, Map<UeAddress, Consumer<Octets>>> tunnels = new ConcurrentHashMap<>();

    void addBearer(Teid tunnel, IpAddress ue, Consumer<Octets> bearer) {
        tunnels.computeIfAbsent(tunnel, unused -> new ConcurrentHashMap<>()).put(UeAddress.of(ue), bearer);
    }

    /** A packet for which no member has the address goes nowhere. */
    void split(Teid tunnel, Octets packet) {
        IpPacket.decode(packet)
                .map(read -> tunnels.getOrDefault(tunnel, Map.of()).get(UeAddress.of(read.destination())))
                .ifPresent(bearer -> bearer.accept(packet));
    }
}
