package org.imstier.gateway;

import com.google.common.base.Ticker;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.CommonContexts;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.policy.GroupDecisions;
import org.imstier.gateway.userplane.Downlink;
import org.imstier.gateway.userplane.Enforcement;
import org.imstier.gateway.userplane.Meters;
import org.imstier.gateway.userplane.UserPlane;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.path.UdpSocket;
import org.imstier.service.monitor.Monitors;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The way of the packets. Policing needs a clock that cannot jump, and so has the system's ticker. */
@Configuration(proxyBeanMethods = false)
class UserPlaneConfiguration {
    @Bean
    UdpSocket userSocket(GatewaySettings settings, Monitors monitors) {
        return new UdpSocket(settings.address().withPort(GtpPacket.USER_PORT), settings.allowList(monitors.gtp()));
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
    Downlink downlink(UdpSocket socket, Connections connections, AccessPoints accessPoints, Enforcement enforcement) {
        return new Downlink(socket, connections, accessPoints, enforcement, Ticker.systemTicker());
    }

    @Bean
    UserPlane userPlane(
            GatewaySettings settings,
            UdpSocket socket,
            Connections connections,
            CommonContexts commons,
            Enforcement enforcement,
            Downlink downlink) {
        return new UserPlane(
                settings.gsnAddress(), socket, connections, commons, enforcement, downlink, Ticker.systemTicker());
    }
}
