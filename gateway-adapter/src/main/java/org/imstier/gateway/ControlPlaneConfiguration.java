package org.imstier.gateway;

import io.netty.channel.EventLoop;
import java.time.Clock;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.CommonContexts;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.context.RestartCounter;
import org.imstier.gateway.control.Activation;
import org.imstier.gateway.control.Arrivals;
import org.imstier.gateway.control.Deactivation;
import org.imstier.gateway.control.DecisionEnforcer;
import org.imstier.gateway.control.Insistence;
import org.imstier.gateway.control.LeaseKeeper;
import org.imstier.gateway.control.Members;
import org.imstier.gateway.control.Modification;
import org.imstier.gateway.control.NetworkActivation;
import org.imstier.gateway.control.PathSupervision;
import org.imstier.gateway.control.PrimaryActivation;
import org.imstier.gateway.control.SecondaryActivation;
import org.imstier.gateway.control.SgsnNotifier;
import org.imstier.gateway.control.SgsnRequests;
import org.imstier.gateway.memory.AddressBook;
import org.imstier.gateway.memory.Allocations;
import org.imstier.gateway.memory.MemoryStore;
import org.imstier.gateway.policy.GroupDecisions;
import org.imstier.gateway.policy.GxClient;
import org.imstier.gateway.policy.TokenScreen;
import org.imstier.gateway.push.Pushes;
import org.imstier.gateway.trace.GtpTrace;
import org.imstier.gateway.userplane.Downlink;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.path.UdpSocket;
import org.imstier.service.link.MasterLink;
import org.imstier.service.link.Outbox;
import org.imstier.service.monitor.Monitors;
import org.imstier.store.redis.Redis;
import org.imstier.store.trace.Traces;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The procedures of GTP-C, and what they need. */
@Configuration(proxyBeanMethods = false)
class ControlPlaneConfiguration {
    @Bean
    ControlEndpoint controlEndpoint(
            GatewaySettings settings,
            MasterLink master,
            Redis redis,
            Monitors monitors,
            EventLoop loop,
            Scheduler scheduler,
            Clock clock) {
        return new ControlEndpoint(
                new UdpSocket(
                        settings.address().withPort(ControlEndpoint.PORT), settings.allowList(monitors.gtp()), loop),
                settings.paths(),
                RestartCounter.load(redis, master.origin().host()),
                monitors.gtp(),
                scheduler,
                clock);
    }

    @Bean
    GtpTrace gtpTrace(Traces traces, Connections connections) {
        return new GtpTrace(traces, connections);
    }

    @Bean
    PathSupervision supervision(
            MasterLink master,
            Redis redis,
            ControlEndpoint control,
            Connections connections,
            CommonContexts commons,
            Deactivation deactivation,
            MemoryStore memory,
            AddressBook book,
            GtpTrace trace,
            Scheduler scheduler,
            Clock clock) {
        PathSupervision supervision = new PathSupervision(
                master.origin().host(),
                redis,
                control,
                connections,
                commons,
                deactivation,
                book,
                trace,
                scheduler,
                clock);
        memory.listen(supervision::follow);
        return supervision;
    }

    @Bean
    Arrivals arrivals(
            Connections connections,
            Allocations allocations,
            LeaseKeeper leases,
            SgsnNotifier notifier,
            Downlink downlink,
            Pushes pushes,
            Scheduler scheduler) {
        return new Arrivals(connections, allocations, leases, notifier, downlink, pushes, scheduler);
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
    Deactivation deactivation(Connections connections, Allocations allocations, GxClient gx, Scheduler scheduler) {
        return new Deactivation(connections, allocations, gx, new Insistence(scheduler));
    }

    @Bean
    SgsnNotifier sgsnNotifier(
            MasterLink master,
            Redis redis,
            ControlEndpoint control,
            Connections connections,
            Deactivation deactivation,
            GtpTrace trace,
            Scheduler scheduler) {
        return new SgsnNotifier(master.origin().host(), redis, control, connections, deactivation, trace, scheduler);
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
            GtpTrace trace,
            Scheduler scheduler,
            Clock clock) {
        return new LeaseKeeper(connections, accessPoints, notifier, trace, scheduler, clock);
    }

    @Bean
    NetworkActivation networkActivation(
            ControlEndpoint control, Connections connections, GxClient gx, GtpTrace trace, Scheduler scheduler) {
        return new NetworkActivation(control, connections, gx, trace, scheduler);
    }

    @Bean
    PrimaryActivation primaryActivation(
            GatewaySettings settings,
            Connections connections,
            Allocations allocations,
            GxClient gx,
            Members members,
            Deactivation deactivation) {
        return new PrimaryActivation(
                settings.gsnAddress(), connections, allocations, gx, members, deactivation, settings.push());
    }

    @Bean
    SecondaryActivation secondaryActivation(
            GatewaySettings settings,
            Connections connections,
            AccessPoints accessPoints,
            GxClient gx,
            Members members,
            SgsnNotifier notifier,
            Deactivation deactivation) {
        return new SecondaryActivation(
                settings.gsnAddress(), connections, accessPoints, gx, members, notifier, deactivation);
    }

    @Bean
    Activation activation(
            Connections connections,
            AccessPoints accessPoints,
            TokenScreen screen,
            PrimaryActivation primaries,
            SecondaryActivation secondaries,
            Deactivation deactivation,
            Arrivals arrivals) {
        return new Activation(connections, accessPoints, screen, primaries, secondaries, deactivation, arrivals);
    }

    @Bean
    Modification modification(
            GatewaySettings settings,
            Connections connections,
            AccessPoints accessPoints,
            TokenScreen screen,
            GxClient gx,
            Members members,
            DecisionEnforcer enforcer,
            Scheduler scheduler) {
        return new Modification(
                settings.gsnAddress(),
                connections,
                accessPoints,
                screen,
                gx,
                members,
                enforcer,
                new Insistence(scheduler));
    }

    @Bean
    SgsnRequests sgsnRequests(
            Connections connections,
            Activation activation,
            Modification modification,
            Deactivation deactivation,
            PathSupervision supervision,
            AddressBook book,
            Pushes pushes,
            WorkGate gate,
            GtpTrace trace) {
        return new SgsnRequests(
                connections, activation, modification, deactivation, supervision, book, pushes, gate, trace);
    }

    @Bean
    DecisionEnforcer decisionEnforcer(
            MasterLink master,
            Connections connections,
            SgsnNotifier notifier,
            NetworkActivation requests,
            GroupDecisions groups) {
        return new DecisionEnforcer(master.origin(), connections, notifier, requests, groups);
    }
}
