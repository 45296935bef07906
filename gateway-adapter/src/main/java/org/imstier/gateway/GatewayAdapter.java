package org.imstier.gateway;

import com.google.common.base.Ticker;
import io.netty.channel.EventLoop;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.Set;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.base.Application;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.gateway.context.RestartCounter;
import org.imstier.gateway.policy.GxClient;
import org.imstier.gateway.push.PushEvents;
import org.imstier.gateway.storage.Storage;
import org.imstier.gateway.trace.GtpTrace;
import org.imstier.gateway.tun.BatchingSocket;
import org.imstier.gtp.codec.GtpPacket;
import org.imstier.gtp.path.AllowList;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.path.Datagrams;
import org.imstier.gtp.path.UdpSocket;
import org.imstier.service.ServiceProgram;
import org.imstier.service.Startup;
import org.imstier.service.TierService;
import org.imstier.service.link.LinkUse;
import org.imstier.service.link.MasterLink;
import org.imstier.service.link.MasterLinkConfiguration;
import org.imstier.service.link.Outbox;
import org.imstier.service.monitor.Monitors;
import org.imstier.store.feed.Feed;
import org.imstier.store.redis.Redis;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/**
 * A GGSN that asks the policy tier about each context, and enforces what it decides. This class wires it to its
 * sockets, to Redis and to the master; {@link GatewayConfiguration} has the rest.
 */
@TierService
@Import(MasterLinkConfiguration.class)
public class GatewayAdapter {
    public static final ServiceProgram PROGRAM = new ServiceProgram("gateway-adapter", GatewayAdapter.class);

    public static void main(String[] args) {
        PROGRAM.run(args);
    }

    @Bean
    LinkUse linkUse() {
        return new LinkUse(Set.of(Application.GX), true);
    }

    @Bean
    Origin origin(MasterLink master) {
        return master.origin();
    }

    @Bean
    GxClient gxClient(MasterLink master, Outbox outbox) {
        return new GxClient(master.origin(), master::newSessionId, master::send, outbox::deliver);
    }

    @Bean
    Storage storage(Redis redis) {
        return Storage.in(redis);
    }

    @Bean
    Feed pushFeed(Redis redis) {
        return Feed.ofPushes(redis);
    }

    @Bean
    PushEvents pushEvents(Feed feed, GtpTrace trace) {
        return new PushEvents(feed::append, trace);
    }

    @Bean
    PacketNetworks packetNetworks(GatewaySettings settings, Scheduler scheduler, Clock clock) {
        return new PacketNetworks(settings.apns(), UdpSocket::new, scheduler, clock);
    }

    @Bean
    ControlEndpoint controlEndpoint(
            GatewaySettings settings,
            DiameterIdentity gateway,
            Storage storage,
            Monitors monitors,
            EventLoop loop,
            Scheduler scheduler,
            Clock clock) {
        Datagrams socket = new UdpSocket(
                settings.address().withPort(ControlEndpoint.PORT), settings.allowList(monitors.gtp()), loop);
        return new ControlEndpoint(
                socket, settings.paths(), RestartCounter.load(storage, gateway), monitors.gtp(), scheduler, clock);
    }

    /** A TUN device shows that this is Linux, and that packets may be many. */
    @Bean
    Datagrams userSocket(GatewaySettings settings, Monitors monitors) {
        InetSocketAddress address = settings.address().withPort(GtpPacket.USER_PORT);
        AllowList sgsns = settings.allowList(monitors.gtp());
        return settings.apns().values().stream().anyMatch(apn -> apn.tun() != null)
                ? new BatchingSocket(address, sgsns)
                : new UdpSocket(address, sgsns);
    }

    /** Policing needs a clock that cannot jump. */
    @Bean
    Ticker ticker() {
        return Ticker.systemTicker();
    }

    @Bean
    Startup diameter(DiameterNode node, RequestHandler enforcer, Outbox outbox) {
        return new Startup(
                () -> {
                    node.start(enforcer);
                    outbox.start();
                },
                node::close);
    }
}
