package org.imstier.gateway;

import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.Apn;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.dhcp.DhcpClient;
import org.imstier.gateway.dhcp.DhcpRelay;
import org.imstier.gateway.tun.TunDevice;
import org.imstier.gtp.path.Datagrams;

/** The APNs as they are configured, with the TUN devices and DHCP sockets that they need. */
final class PacketNetworks implements AutoCloseable {
    private final Map<String, ApnSettings> settings;
    private final Map<InetSocketAddress, DhcpRelay> relays = new HashMap<>();
    private final AccessPoints accessPoints;

    /** @param sockets makes the socket of a DHCP relay */
    PacketNetworks(
            Map<String, ApnSettings> settings,
            Function<InetSocketAddress, Datagrams> sockets,
            Scheduler scheduler,
            Clock clock) {
        this.settings = settings;
        Function<ApnSettings.Dhcp, DhcpClient> clients = dhcp -> new DhcpClient(
                relays.computeIfAbsent(dhcp.relay(), local -> new DhcpRelay(local, sockets.apply(local), scheduler)),
                dhcp.server().withPort(dhcp.port()),
                clock);
        this.accessPoints = new AccessPoints(settings.entrySet().stream()
                .map(apn -> apn.getValue().toAccessPoint(new Apn(apn.getKey()), clients))
                .toList());
    }

    AccessPoints accessPoints() {
        return accessPoints;
    }

    /** Opens the TUN devices, and then the DHCP relays, whose address is usually that of a device. */
    Map<Apn, TunDevice> open() {
        Map<Apn, TunDevice> devices = new HashMap<>();
        settings.forEach((name, apn) -> Optional.ofNullable(apn.tun())
                .ifPresent(tun -> devices.put(new Apn(name), TunDevice.open(tun.device(), tun.addresses()))));
        relays.values().forEach(DhcpRelay::open);
        return devices;
    }

    @Override
    public void close() {
        relays.values().forEach(DhcpRelay::close);
    }
}
