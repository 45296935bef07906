package org.imstier.gateway;

import java.time.Clock;
import java.util.List;
import java.util.Set;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.Apn;
import org.imstier.diameter.base.Application;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.RestartCounter;
import org.imstier.gateway.control.Activation;
import org.imstier.gateway.control.Deactivation;
import org.imstier.gateway.control.DecisionEnforcer;
import org.imstier.gateway.control.Modification;
import org.imstier.gateway.control.NetworkActivation;
import org.imstier.gateway.control.SgsnNotifier;
import org.imstier.gateway.control.SgsnRequests;
import org.imstier.gateway.policy.GxClient;
import org.imstier.gateway.policy.TokenScreen;
import org.imstier.gateway.userplane.UserPlane;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.path.Retransmission;
import org.imstier.service.ServiceConfiguration;
import org.imstier.service.Startup;
import org.imstier.service.link.LinkUse;
import org.imstier.service.link.MasterLink;
import org.imstier.service.link.MasterLinkConfiguration;
import org.imstier.service.link.Outbox;
import org.imstier.store.redis.Redis;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** A GGSN that asks the policy tier about each context, and enforces what it decides. */
@SpringBootApplication(proxyBeanMethods = false)
@Import({ServiceConfiguration.class, MasterLinkConfiguration.class})
@EnableConfigurationProperties(GatewaySettings.class)
public class GatewayAdapter {

    public static void main(String[] args) {
        SpringApplication.run(GatewayAdapter.class, args);
    }

    @Bean
    LinkUse linkUse() {
        return new LinkUse(Set.of(Application.GX), true);
    }

    @Bean
    AccessPoints accessPoints(GatewaySettings settings) {
        return new AccessPoints(settings.apns().entrySet().stream()
                .map(apn -> apn.getValue().toAccessPoint(new Apn(apn.getKey())))
                .toList());
    }

    @Bean
    Connections connections(MasterLink master, Redis redis, Scheduler scheduler) {
        return new Connections(master.origin().host(), redis, scheduler);
    }

    @Bean
    ControlEndpoint controlEndpoint(GatewaySettings settings, Scheduler scheduler, Clock clock) {
        return new ControlEndpoint(
                settings.address().withPort(ControlEndpoint.PORT),
                new Retransmission(settings.t3Response(), settings.n3Requests()),
                scheduler,
                clock);
    }

    @Bean
    UserPlane userPlane(GatewaySettings settings, Connections connections) {
        return new UserPlane(settings.address(), connections);
    }

    @Bean
    Startup startup(
            GatewaySettings settings,
            AccessPoints accessPoints,
            Connections connections,
            DiameterNode node,
            MasterLink master,
            Outbox outbox,
            ControlEndpoint control,
            UserPlane userPlane,
            Redis redis,
            Scheduler scheduler) {
        GxClient gx = new GxClient(master, outbox);
        TokenScreen screen = new TokenScreen(settings.allowedPdfs());
        Deactivation deactivation = new Deactivation(connections, accessPoints, gx);
        SgsnNotifier notifier = new SgsnNotifier(control, connections, deactivation, scheduler);
        Activation activation =
                new Activation(settings.address(), connections, accessPoints, screen, gx, deactivation, notifier);
        Modification modification = new Modification(settings.address(), connections, accessPoints, screen, gx);
        NetworkActivation requests = new NetworkActivation(control, connections, gx, scheduler);
        return new Startup(
                () -> {
                    List<PdnConnection> recovered = connections.recover();
                    recovered.forEach(connection -> accessPoints.reserve(connection.access()));
                    int restartCounter =
                            RestartCounter.load(redis, node.origin().host());
                    node.start(new DecisionEnforcer(node.origin(), connections, deactivation, notifier, requests));
                    outbox.start();
                    userPlane.open();
                    control.open(
                            restartCounter,
                            new SgsnRequests(restartCounter, connections, activation, modification, deactivation));
                    recovered.forEach(requests::resume);
                },
                node::close);
    }
}
