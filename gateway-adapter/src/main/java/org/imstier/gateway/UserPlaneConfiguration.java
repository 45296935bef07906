package org.imstier.gateway;

import com.google.common.base.Ticker;
import java.net.InetSocketAddress;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.CommonContexts;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.policy.GroupDecisions;
import org.imstier.gateway.tun.BatchingSocket;
import org.imstier.gateway.userplane.Downlink;
import org.imstier.gateway.userplane.Meters;
import org.imstier.gateway.userplane.Policing;
import org.imstier.gateway.userplane.UserPlane;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.path.AllowList;
import org.imstier.gtp.path.Datagrams;
import org.imstier.gtp.path.UdpSocket;
import org.imstier.service.monitor.Monitors;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The way of the packets. Policing needs a clock that cannot jump, and so has the system's ticker. */
@Configuration(proxyBeanMethods = false)
class UserPlaneConfiguration {
    /** A TUN device shows that this is Linux, and that packets may be many. */
    @Bean
    Datagrams userSocket(GatewaySettings settings, Monitors monitors) {
        InetSocketAddress address = settings.address().withPort(GtpPacket.USER_PORT);
        AllowList sgsns = settings.allowList(monitors.gtp());
        return settings.apns().values().stream().anyMatch(apn -> apn.tun() != null)
                ? new BatchingSocket(address, sgsns)
                : new UdpSocket(address, sgsns);
    }

    @Bean
    Meters meters(PdnConnections connections, CommonContexts commons, Scheduler scheduler) {
        Meters meters = new Meters();
        meters.start(connections, commons, scheduler);
        return meters;
    }

    @Bean
    Policing policing(Meters meters, GroupDecisions groups) {
        return new Policing(meters, groups::latest, Ticker.systemTicker());
    }

    @Bean
    Downlink downlink(
            Datagrams socket,
            PdnConnections connections,
            AccessPoints accessPoints,
            Policing policing,
            Scheduler scheduler) {
        return new Downlink(socket, connections, accessPoints, policing, scheduler, Ticker.systemTicker());
    }

    @Bean
    UserPlane userPlane(
            GatewaySettings settings,
            Datagrams socket,
            PdnConnections connections,
            CommonContexts commons,
            Policing policing,
            Downlink downlink) {
        return new UserPlane(
                settings.gsnAddress(), socket, connections, commons, policing, downlink, Ticker.systemTicker());
    }
}
