package org.imstier.master;

import static java.util.Objects.requireNonNullElse;

import io.netty.channel.EventLoop;
import java.time.Clock;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.DuplicateDetection;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.master.agent.Announcer;
import org.imstier.master.agent.Forwarder;
import org.imstier.master.agent.PeerRestarts;
import org.imstier.master.agent.RoutingAgent;
import org.imstier.master.rest.PdfRoutes;
import org.imstier.master.rest.TokenServiceRoutes;
import org.imstier.service.ServiceConfiguration;
import org.imstier.service.Startup;
import org.imstier.service.api.RestSessions;
import org.imstier.service.api.RoutingConfiguration;
import org.imstier.service.guard.Guard;
import org.imstier.service.guard.Guards;
import org.imstier.service.health.Requirement;
import org.imstier.service.http.HttpClients;
import org.imstier.service.link.DiameterSettings;
import org.imstier.service.monitor.Monitors;
import org.imstier.service.routing.GatewayProfiles;
import org.imstier.service.routing.PdfFailover;
import org.imstier.service.routing.PendingTerminations;
import org.imstier.service.routing.SessionPins;
import org.imstier.service.routing.SessionRouter;
import org.imstier.store.feed.GatewayFeeds;
import org.imstier.store.pin.PdfRegistry;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.redis.Redis;
import org.imstier.store.route.AgentRoutes;
import org.imstier.store.route.MasterRegistry;
import org.imstier.store.trace.Traces;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.cloud.gateway.config.HttpClientCustomizer;
import org.springframework.cloud.gateway.route.RouteLocator;
import org.springframework.cloud.gateway.route.builder.RouteLocatorBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** The front door of the tier: routes each Diameter and REST request to the PDF that its UE is pinned to. */
@SpringBootApplication(proxyBeanMethods = false)
@Import({ServiceConfiguration.class, RoutingConfiguration.class})
@EnableConfigurationProperties({DiameterSettings.class, MasterSettings.class})
public class MasterPdfService {
    public static void main(String[] args) {
        SpringApplication.run(MasterPdfService.class, args);
    }

    /** The {@link Startup} closes it. */
    @Bean(destroyMethod = "")
    DiameterNode diameterNode(
            DiameterSettings diameter,
            MasterSettings settings,
            Redis redis,
            SslBundles bundles,
            Monitors monitors,
            EventLoop loop,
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
                clock);
    }

    @Bean
    Forwarder forwarder(DiameterNode node, DiameterSettings diameter, Redis redis, Scheduler scheduler, Clock clock) {
        return new Forwarder(node, new AgentRoutes(redis), new Guards(diameter.timeout(), scheduler), clock);
    }

    @Bean
    PendingTerminations pendingTerminations(Redis redis, Scheduler scheduler, Clock clock) {
        return new PendingTerminations(redis, scheduler, clock);
    }

    @Bean
    SessionRouter sessionRouter(
            DiameterSettings diameter,
            SessionPins sessions,
            PinDirectory pins,
            Traces traces,
            Forwarder forwarder,
            PendingTerminations terminations,
            Scheduler scheduler,
            Clock clock) {
        return new SessionRouter(
                sessions,
                pins,
                traces,
                diameter.origin(),
                forwarder,
                new PdfFailover(terminations, scheduler, clock),
                scheduler,
                clock);
    }

    @Bean
    RoutingAgent routingAgent(
            DiameterSettings diameter,
            MasterSettings settings,
            SessionRouter router,
            Forwarder forwarder,
            PdfRegistry pdfs,
            WorkGate gate,
            Clock clock) {
        return new RoutingAgent(settings.agentPolicy(diameter.origin()), router, forwarder, pdfs, gate, clock);
    }

    @Bean
    Announcer announcer(
            DiameterSettings diameter, MasterSettings settings, DiameterNode node, Redis redis, PdfRegistry pdfs) {
        return new Announcer(
                node, settings.hostFor(diameter), diameter.master().port(), new MasterRegistry(redis), pdfs);
    }

    @Bean
    Requirement pdfLinksRequirement(Announcer announcer) {
        return new Requirement("the live PDFs to connect", announcer::isKnownToPdfs);
    }

    @Bean
    PeerRestarts peerRestarts(
            DiameterSettings diameter,
            RoutingAgent agent,
            SessionRouter router,
            PinDirectory pins,
            Redis redis,
            Scheduler scheduler,
            Clock clock) {
        return new PeerRestarts(
                new DuplicateDetection(agent, clock).tidiedBy(scheduler), router, pins, redis, diameter.realm());
    }

    @Bean
    Startup diameter(
            DiameterNode node,
            MasterSettings settings,
            PeerRestarts requests,
            SessionRouter router,
            PendingTerminations terminations,
            Announcer announcer,
            Monitors monitors,
            Scheduler scheduler) {
        return new Startup(
                () -> {
                    terminations.start(router);
                    node.start(new GatewayProfiles(requests, node, settings.gatewayProfiles(), monitors.diameter()));
                    announcer.start(scheduler);
                },
                node::close);
    }

    @Bean
    HttpClientCustomizer verifiedUpstreams(HttpClients clients) {
        return clients::secure;
    }

    @Bean
    GatewayFeeds gatewayFeeds(Redis redis) {
        return new GatewayFeeds(redis);
    }

    @Bean
    RouteLocator routes(
            RouteLocatorBuilder builder,
            MasterSettings settings,
            PinDirectory pins,
            SessionPins sessions,
            RestSessions rest,
            Scheduler scheduler) {
        return new PdfRoutes(pins, sessions, rest, settings.pdfKey(), new Guards(settings.restTimeout(), scheduler))
                .build(builder);
    }

    @Bean
    RouteLocator tokenServiceRoutes(RouteLocatorBuilder builder, MasterSettings settings, Scheduler scheduler) {
        MasterSettings.TokenService service = settings.tokenService();
        return TokenServiceRoutes.build(
                builder,
                service.url(),
                requireNonNullElse(service.key(), settings.pdfKey()),
                new Guard("token-service", settings.restTimeout(), scheduler));
    }
}
