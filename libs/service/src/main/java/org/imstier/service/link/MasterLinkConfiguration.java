package org.imstier.service.link;

import java.time.Clock;
import java.util.List;
import java.util.Set;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.diameter.base.Application;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.service.guard.Guards;
import org.imstier.service.health.Requirement;
import org.imstier.store.redis.Redis;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** For the services that reach their Diameter peers through the master. Each starts the node with its own handler. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(DiameterSettings.class)
public class MasterLinkConfiguration {

    /** The service's {@link Startup} closes it. */
    @Bean(destroyMethod = "")
    DiameterNode diameterNode(DiameterSettings settings, ObjectProvider<LinkUse> use, Clock clock) {
        Set<Application> applications =
                use.getIfAvailable(() -> LinkUse.DEFAULT).applications();
        DiameterSettings.Master master = settings.master();
        NodeConfiguration.Peer peer = new NodeConfiguration.Peer(master.identity(), master.host(), master.port());
        return new DiameterNode(
                new NodeConfiguration(settings.origin(), settings.address(), null, List.of(peer), applications), clock);
    }

    @Bean
    MasterLink masterLink(DiameterNode node, DiameterSettings settings, Scheduler scheduler) {
        return new MasterLink(node, settings.master().identity(), new Guards(settings.timeout(), scheduler));
    }

    /** It does nothing until a service that uses it starts it. */
    @Bean
    Outbox outbox(MasterLink master, Redis redis, Scheduler scheduler, Clock clock) {
        return new Outbox(master, redis, scheduler, clock);
    }

    @Bean
    Requirement masterRequirement(MasterLink link, DiameterSettings settings, ObjectProvider<LinkUse> use) {
        boolean needed = use.getIfAvailable(() -> LinkUse.DEFAULT).needed();
        DiameterSettings.Master master = settings.master();
        return new Requirement(
                "a Diameter link to " + master.identity() + " at " + master.host() + ":" + master.port(),
                () -> !needed || link.isOpen());
    }
}
