package org.imstier.gateway;

import java.time.Clock;
import java.util.List;
import java.util.Set;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.diameter.base.Application;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.CommonContexts;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.control.DecisionEnforcer;
import org.imstier.gateway.control.LeaseRenewal;
import org.imstier.gateway.control.MemberAdmission;
import org.imstier.gateway.control.NetworkActivation;
import org.imstier.gateway.control.PathSupervision;
import org.imstier.gateway.control.SgsnNotifier;
import org.imstier.gateway.control.SgsnRequests;
import org.imstier.gateway.policy.GroupDecisions;
import org.imstier.gateway.retention.AddressRetention;
import org.imstier.gateway.userplane.UserPlane;
import org.imstier.gtp.path.ControlEndpoint;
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
    PacketNetworks packetNetworks(GatewaySettings settings, Scheduler scheduler, Clock clock) {
        return new PacketNetworks(settings.apns(), scheduler, clock);
    }

    @Bean
    AccessPoints accessPoints(PacketNetworks networks) {
        return networks.accessPoints();
    }

    @Bean
    CommonContexts commonContexts() {
        return new CommonContexts();
    }

    /** They are recovered before anything can ask for one. */
    @Bean
    PdnConnections connections(
            MasterLink master, CommonContexts commons, AccessPoints accessPoints, Redis redis, Scheduler scheduler) {
        PdnConnections connections = new PdnConnections(master.origin().host(), commons, redis, scheduler);
        connections.recover().forEach(connection -> accessPoints.reserve(connection.access()));
        return connections;
    }

    @Bean
    GroupDecisions groupDecisions(MasterLink master, Outbox outbox, CommonContexts commons, Scheduler scheduler) {
        return new GroupDecisions(master, outbox, commons, scheduler);
    }

    @Bean
    Startup diameter(
            DiameterNode node,
            DecisionEnforcer enforcer,
            Outbox outbox,
            GroupDecisions groups,
            MemberAdmission members,
            Scheduler scheduler) {
        return new Startup(
                () -> {
                    node.start(enforcer);
                    outbox.start();
                    groups.start(scheduler, members::follow);
                },
                node::close);
    }

    @Bean
    Startup gtp(
            PacketNetworks networks,
            UserPlane userPlane,
            ControlEndpoint control,
            SgsnRequests requests,
            PdnConnections connections,
            NetworkActivation asking,
            SgsnNotifier notifier,
            LeaseRenewal leases,
            PathSupervision supervision,
            AddressRetention book,
            GatewaySettings settings,
            Scheduler scheduler) {
        return new Startup(
                () -> {
                    List<PdnConnection> recovered = List.copyOf(connections.all());
                    userPlane.open(networks.open(), supervision::onErrorIndication, scheduler);
                    control.open(requests, supervision.recover());
                    supervision.start(settings.echoInterval(), settings.pathTimeout());
                    book.start(scheduler);
                    notifier.resume();
                    recovered.forEach(asking::resume);
                    recovered.forEach(leases::watch);
                },
                () -> {});
    }
}
