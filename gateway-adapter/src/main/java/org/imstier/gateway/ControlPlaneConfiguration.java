package org.imstier.gateway;

import java.time.Clock;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.CommonContexts;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.RestartCounter;
import org.imstier.gateway.control.Activation;
import org.imstier.gateway.control.Deactivation;
import org.imstier.gateway.control.DecisionEnforcer;
import org.imstier.gateway.control.LeaseKeeper;
import org.imstier.gateway.control.Members;
import org.imstier.gateway.control.Modification;
import org.imstier.gateway.control.NetworkActivation;
import org.imstier.gateway.control.PrimaryActivation;
import org.imstier.gateway.control.SecondaryActivation;
import org.imstier.gateway.control.SgsnNotifier;
import org.imstier.gateway.control.SgsnRequests;
import org.imstier.gateway.policy.GroupDecisions;
import org.imstier.gateway.policy.GxClient;
import org.imstier.gateway.policy.TokenScreen;
import org.imstier.gateway.userplane.UserPlane;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.path.Retransmission;
import org.imstier.service.link.MasterLink;
import org.imstier.service.link.Outbox;
import org.imstier.store.redis.Redis;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The procedures of GTP-C, and what they need. */
@Configuration(proxyBeanMethods = false)
class ControlPlaneConfiguration {
    @Bean
    ControlEndpoint controlEndpoint(GatewaySettings settings, Scheduler scheduler, Clock clock) {
        return new ControlEndpoint(
                settings.address().withPort(ControlEndpoint.PORT),
                new Retransmission(settings.t3Response(), settings.n3Requests()),
                scheduler,
                clock);
    }

    @Bean
    GxClient gxClient(MasterLink master, Outbox outbox) {
        return new GxClient(master, outbox);
    }

    @Bean
    TokenScreen tokenScreen(GatewaySettings settings) {
        return new TokenScreen(settings.allowedPdfs());
    }

    @Bean
    Deactivation deactivation(Connections connections, AccessPoints accessPoints, GxClient gx) {
        return new Deactivation(connections, accessPoints, gx);
    }

    @Bean
    SgsnNotifier sgsnNotifier(
            MasterLink master,
            Redis redis,
            ControlEndpoint control,
            Connections connections,
            Deactivation deactivation,
            Scheduler scheduler) {
        return new SgsnNotifier(master.origin().host(), redis, control, connections, deactivation, scheduler);
    }

    @Bean
    Members members(
            GatewaySettings settings,
            Connections connections,
            CommonContexts commons,
            GroupDecisions groups,
            SgsnNotifier notifier) {
        return new Members(connections, commons, groups, notifier, settings.extensionPeers());
    }

    @Bean
    LeaseKeeper leaseKeeper(
            Connections connections,
            AccessPoints accessPoints,
            SgsnNotifier notifier,
            Scheduler scheduler,
            Clock clock) {
        return new LeaseKeeper(connections, accessPoints, notifier, scheduler, clock);
    }

    @Bean
    NetworkActivation networkActivation(
            ControlEndpoint control, Connections connections, GxClient gx, Scheduler scheduler) {
        return new NetworkActivation(control, connections, gx, scheduler);
    }

    @Bean
    PrimaryActivation primaryActivation(
            GatewaySettings settings,
            Connections connections,
            AccessPoints accessPoints,
            GxClient gx,
            Members members,
            LeaseKeeper leases,
            UserPlane userPlane) {
        return new PrimaryActivation(settings.address(), connections, accessPoints, gx, members, created -> {
            leases.watch(created);
            userPlane.welcome(created);
        });
    }

    @Bean
    SecondaryActivation secondaryActivation(
            GatewaySettings settings,
            Connections connections,
            AccessPoints accessPoints,
            GxClient gx,
            Members members,
            SgsnNotifier notifier) {
        return new SecondaryActivation(settings.address(), connections, accessPoints, gx, members, notifier);
    }

    @Bean
    Activation activation(
            Connections connections,
            AccessPoints accessPoints,
            TokenScreen screen,
            PrimaryActivation primaries,
            SecondaryActivation secondaries,
            Deactivation deactivation) {
        return new Activation(connections, accessPoints, screen, primaries, secondaries, deactivation);
    }

    @Bean
    Modification modification(
            GatewaySettings settings,
            Connections connections,
            AccessPoints accessPoints,
            TokenScreen screen,
            GxClient gx,
            Members members) {
        return new Modification(settings.address(), connections, accessPoints, screen, gx, members);
    }

    @Bean
    SgsnRequests sgsnRequests(
            MasterLink master,
            Redis redis,
            Connections connections,
            Activation activation,
            Modification modification,
            Deactivation deactivation) {
        return new SgsnRequests(
                RestartCounter.load(redis, master.origin().host()),
                connections,
                activation,
                modification,
                deactivation);
    }

    @Bean
    DecisionEnforcer decisionEnforcer(
            MasterLink master, Connections connections, SgsnNotifier notifier, NetworkActivation requests) {
        return new DecisionEnforcer(master.origin(), connections, notifier, requests);
    }
}
