package org.imstier.master;

import java.time.Clock;
import java.util.List;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.NodeConfiguration;
import org.imstier.master.agent.Forwarder;
import org.imstier.master.agent.RoutingAgent;
import org.imstier.master.rest.PinnedPdfFilter;
import org.imstier.service.ServiceConfiguration;
import org.imstier.service.Startup;
import org.imstier.service.guard.Guards;
import org.imstier.service.link.DiameterSettings;
import org.imstier.store.pin.PinDirectory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.cloud.gateway.route.RouteLocator;
import org.springframework.cloud.gateway.route.builder.RouteLocatorBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** The front door of the tier: routes each Diameter and REST request to the PDF that its UE is pinned to. */
@SpringBootApplication(proxyBeanMethods = false)
@Import(ServiceConfiguration.class)
@EnableConfigurationProperties({DiameterSettings.class, MasterSettings.class})
public class MasterPdfService {

    public static void main(String[] args) {
        SpringApplication.run(MasterPdfService.class, args);
    }

    @Bean
    Startup diameter(DiameterSettings settings, PinDirectory pins, Scheduler scheduler, Clock clock) {
        DiameterNode node = new DiameterNode(
                new NodeConfiguration(
                        settings.origin(), settings.address(), settings.master().port(), List.of()),
                clock);
        Forwarder forwarder = new Forwarder(node, new Guards(settings.timeout(), scheduler));
        RoutingAgent agent = new RoutingAgent(settings.origin(), pins, forwarder, scheduler);
        return new Startup(() -> node.start(agent), node::close);
    }

    @Bean
    RouteLocator routes(RouteLocatorBuilder routes, MasterSettings settings, PinDirectory pins, Scheduler scheduler) {
        PinnedPdfFilter toPinnedPdf =
                new PinnedPdfFilter(pins, settings.pdfKey(), new Guards(settings.restTimeout(), scheduler));
        return routes.routes()
                .route(
                        "ues",
                        route -> route.path(PinnedPdfFilter.PATH)
                                .filters(filters -> filters.filter(toPinnedPdf))
                                .uri("http://pinned-pdf.invalid"))
                .build();
    }
}
