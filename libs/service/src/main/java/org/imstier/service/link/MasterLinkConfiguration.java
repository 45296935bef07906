package org.imstier.service.link;

import io.netty.channel.EventLoop;
import java.time.Clock;
import java.util.List;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.LocalNodes;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.service.guard.Guards;
import org.imstier.service.health.Requirement;
import org.imstier.service.monitor.Monitors;
import org.imstier.store.redis.Redis;
import org.imstier.store.route.MasterRegistry;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** For the services that reach their Diameter peers through the masters. Each starts the node with its own handler. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(DiameterSettings.class)
@Import(Outbox.class)
public class MasterLinkConfiguration {
    /** The service's {@link Startup} closes the node. */
    @Bean(destroyMethod = "")
    DiameterNode diameterNode(
            DiameterSettings settings,
            LinkUse use,
            Redis redis,
            SslBundles bundles,
            Monitors monitors,
            EventLoop loop,
            LocalNodes localNodes,
            Clock clock) {
        DiameterSettings.Master master = settings.master();
        NodeConfiguration.Peer peer = new NodeConfiguration.Peer(master.identity(), master.host(), master.port());
        return new DiameterNode(
                new NodeConfiguration(
                        settings.origin(),
                        settings.address(),
                        use.listenPort(),
                        List.of(peer),
                        use.applications(),
                        settings.supervision(redis, clock),
                        settings.access(bundles)),
                monitors.diameter(),
                loop,
                localNodes,
                clock);
    }

    @Bean(initMethod = "watch")
    Masters masters(DiameterNode node, DiameterSettings settings, Redis redis) {
        return new Masters(node, settings.master().identity(), new MasterRegistry(redis));
    }

    @Bean
    MasterLink masterLink(DiameterNode node, Masters masters, DiameterSettings settings, Scheduler scheduler) {
        return new MasterLink(node, masters, new Guards(settings.timeout(), scheduler));
    }

    @Bean
    Requirement masterRequirement(MasterLink link, DiameterSettings settings, LinkUse use) {
        DiameterSettings.Master master = settings.master();
        return new Requirement(
                "a Diameter link to " + master.identity() + " at " + master.host() + ":" + master.port(),
                () -> !use.needed() || link.isOpen());
    }
}
