package org.imstier.master;

import io.netty.channel.EventLoop;
import java.time.Clock;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.common.concurrent.Workers;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.DuplicateDetection;
import org.imstier.diameter.node.LocalNodes;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.master.agent.Announcer;
import org.imstier.master.agent.Forwarder;
import org.imstier.master.agent.Forwarder.PeerLinks;
import org.imstier.master.agent.PeerOriginStates;
import org.imstier.master.agent.PeerRestarts;
import org.imstier.master.agent.RoutingAgent;
import org.imstier.service.ServiceProgram;
import org.imstier.service.Startup;
import org.imstier.service.TierService;
import org.imstier.service.api.RoutingConfiguration;
import org.imstier.service.guard.Guards;
import org.imstier.service.health.Requirement;
import org.imstier.service.http.HttpClients;
import org.imstier.service.link.DiameterSettings;
import org.imstier.service.monitor.Monitors;
import org.imstier.service.routing.GatewayProfiles;
import org.imstier.service.routing.PdfFailover;
import org.imstier.service.routing.PendingTerminations;
import org.imstier.service.routing.RememberedPins;
import org.imstier.service.routing.SessionPins;
import org.imstier.service.routing.SessionRouter;
import org.imstier.store.feed.GatewayFeeds;
import org.imstier.store.pin.PdfRegistry;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.redis.Redis;
import org.imstier.store.route.AgentRoutes;
import org.imstier.store.route.MasterRegistry;
import org.imstier.store.status.NodeRegistry;
import org.imstier.store.trace.TraceReader;
import org.imstier.store.trace.Traces;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.cloud.gateway.config.GatewayAutoConfiguration;
import org.springframework.cloud.gateway.config.HttpClientCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** The front door of the tier: routes each Diameter and REST request to the PDF that its UE is pinned to. */
@TierService
@ImportAutoConfiguration(GatewayAutoConfiguration.class)
@Import({
    RoutingConfiguration.class,
    AgentRoutes.class,
    GatewayFeeds.class,
    MasterRegistry.class,
    NodeRegistry.class,
    PeerOriginStates.class,
    PendingTerminations.class,
    TraceReader.class
})
@EnableConfigurationProperties({DiameterSettings.class, MasterSettings.class})
public class MasterPdfService {
    public static final ServiceProgram PROGRAM = new ServiceProgram("master-pdf-service", MasterPdfService.class);

    public static void main(String[] args) {
        PROGRAM.run(args);
    }

    /** The {@link Startup} closes the node. */
    @Bean(destroyMethod = "")
    DiameterNode diameterNode(
            DiameterSettings diameter,
            MasterSettings settings,
            Redis redis,
            SslBundles bundles,
            Monitors monitors,
            EventLoop loop,
            LocalNodes localNodes,
            Clock clock) {
        return new DiameterNode(
                new NodeConfiguration(
                        diameter.origin(),
                        diameter.address(),
                        diameter.master().port(),
                        settings.outbound(),
                        NodeConfiguration.TIER_APPLICATIONS,
                        diameter.supervision(redis, clock),
                        diameter.access(bundles),
                        settings.otherRealms()),
                monitors.diameter(),
                loop,
                localNodes,
                clock);
    }

    /** Puts together the handlers that a Diameter request passes, from the last to the first, and starts the node. */
    @Bean
    Startup diameter(
            DiameterNode node,
            DiameterSettings diameter,
            MasterSettings settings,
            AgentRoutes routes,
            SessionPins sessions,
            PinDirectory pins,
            PdfRegistry pdfs,
            PeerOriginStates states,
            PendingTerminations terminations,
            Announcer announcer,
            WorkGate gate,
            Traces traces,
            Monitors monitors,
            Workers workers,
            Scheduler scheduler,
            Clock clock) {
        Origin self = diameter.origin();
        var links = new PeerLinks(node::isOpen, node::productOf, node::send);
        var forwarder = new Forwarder(self.host(), links, routes, new Guards(diameter.timeout(), scheduler), clock);
        var failover = new PdfFailover(terminations, scheduler, clock);
        var remembered = new RememberedPins(pins);
        var router = new SessionRouter(sessions, remembered, traces, self, forwarder, failover, workers, clock);
        var agent = new RoutingAgent(settings.agentPolicy(self), router, forwarder, pdfs::isPdf, gate, clock);
        var duplicates = new DuplicateDetection(agent, clock).tidiedBy(scheduler);
        var restarts = new PeerRestarts(duplicates, router, states::update, diameter.realm());
        var profiles = new GatewayProfiles(restarts, node, settings.gatewayProfiles(), monitors.diameter());
        return new Startup(
                () -> {
                    terminations.start(router);
                    remembered.start(pdfs, scheduler);
                    node.start(profiles, workers.loops());
                    announcer.start(
                            settings.hostFor(diameter), diameter.master().port(), scheduler);
                },
                node::close);
    }

    @Bean
    Requirement pdfLinksRequirement(Announcer announcer) {
        return new Requirement("the live PDFs to connect", announcer::isKnownToPdfs);
    }

    @Bean
    HttpClientCustomizer verifiedUpstreams(HttpClients clients) {
        return clients::secure;
    }
}
