package org.imstier.gateway;

import com.google.common.base.Ticker;
import java.net.InetSocketAddress;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.CommonContexts;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.policy.GroupDecisions;
import org.imstier.gateway.tun.BatchingSocket;
import org.imstier.gateway.userplane.Downlink;
import org.imstier.gateway.userplane.Enforcement;
import org.imstier.gateway.userplane.Meters;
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
    Meters meters(Connections connections, CommonContexts commons, Scheduler scheduler) {
        Meters meters = new Meters();
        meters.start(connections, commons, scheduler);
        return meters;
    }

    @Bean
    Enforcement enforcement(Meters meters, GroupDecisions groups) {
        return new Enforcement(meters, groups::latest, Ticker.systemTicker());
    }

    @Bean
    Downlink downlink(
            Datagrams socket,
            Connections connections,
            AccessPoints accessPoints,
            Enforcement enforcement,
            Scheduler scheduler) {
        return new Downlink(socket, connections, accessPoints, enforcement, scheduler, Ticker.systemTicker());
    }

    @Bean
    UserPlane userPlane(
            GatewaySettings settings,
            Datagrams socket,
            Connections connections,
            CommonContexts commons,
            Enforcement enforcement,
            Downlink downlink) {
        return new UserPlane(
                settings.gsnAddress(), socket, connections, commons, enforcement, downlink, Ticker.systemTicker());
    }
}
