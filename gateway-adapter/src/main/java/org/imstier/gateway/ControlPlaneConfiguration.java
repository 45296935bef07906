package org.imstier.gateway;

import io.netty.channel.EventLoop;
import java.time.Clock;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.CommonContexts;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.context.RestartCounter;
import org.imstier.gateway.control.Activation;
import org.imstier.gateway.control.CleanupRetrier;
import org.imstier.gateway.control.Deactivation;
import org.imstier.gateway.control.DecisionEnforcer;
import org.imstier.gateway.control.LeaseRenewal;
import org.imstier.gateway.control.MemberAdmission;
import org.imstier.gateway.control.Modification;
import org.imstier.gateway.control.NetworkActivation;
import org.imstier.gateway.control.PathSupervision;
import org.imstier.gateway.control.PostActivation;
import org.imstier.gateway.control.PrimaryActivation;
import org.imstier.gateway.control.SecondaryActivation;
import org.imstier.gateway.control.SgsnNotifier;
import org.imstier.gateway.control.SgsnRequests;
import org.imstier.gateway.policy.GroupDecisions;
import org.imstier.gateway.policy.GxClient;
import org.imstier.gateway.policy.TokenPrecheck;
import org.imstier.gateway.push.PushProcedure;
import org.imstier.gateway.retention.AddressAllocator;
import org.imstier.gateway.retention.AddressRetention;
import org.imstier.gateway.retention.RetentionStore;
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
    GtpTrace gtpTrace(Traces traces, PdnConnections connections) {
        return new GtpTrace(traces, connections);
    }

    @Bean
    PathSupervision supervision(
            MasterLink master,
            Redis redis,
            ControlEndpoint control,
            PdnConnections connections,
            CommonContexts commons,
            Deactivation deactivation,
            RetentionStore memory,
            AddressRetention book,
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
    PostActivation postActivation(
            PdnConnections connections,
            AddressAllocator allocator,
            LeaseRenewal leases,
            SgsnNotifier notifier,
            Downlink downlink,
            PushProcedure pushes,
            Scheduler scheduler) {
        return new PostActivation(connections, allocator, leases, notifier, downlink, pushes, scheduler);
    }

    @Bean
    GxClient gxClient(MasterLink master, Outbox outbox) {
        return new GxClient(master, outbox);
    }

    @Bean
    TokenPrecheck tokenScreen(GatewaySettings settings) {
        return new TokenPrecheck(settings.allowedPdfs());
    }

    @Bean
    Deactivation deactivation(
            PdnConnections connections, AddressAllocator allocator, GxClient gx, Scheduler scheduler) {
        return new Deactivation(connections, allocator, gx, new CleanupRetrier(scheduler));
    }

    @Bean
    SgsnNotifier sgsnNotifier(
            MasterLink master,
            Redis redis,
            ControlEndpoint control,
            PdnConnections connections,
            Deactivation deactivation,
            GtpTrace trace,
            Scheduler scheduler) {
        return new SgsnNotifier(master.origin().host(), redis, control, connections, deactivation, trace, scheduler);
    }

    @Bean
    MemberAdmission members(
            GatewaySettings settings,
            PdnConnections connections,
            CommonContexts commons,
            GroupDecisions groups,
            SgsnNotifier notifier) {
        return new MemberAdmission(connections, commons, groups, notifier, settings.extensionPeers());
    }

    @Bean
    LeaseRenewal leaseKeeper(
            PdnConnections connections,
            AccessPoints accessPoints,
            SgsnNotifier notifier,
            GtpTrace trace,
            Scheduler scheduler,
            Clock clock) {
        return new LeaseRenewal(connections, accessPoints, notifier, trace, scheduler, clock);
    }

    @Bean
    NetworkActivation networkActivation(
            ControlEndpoint control, PdnConnections connections, GxClient gx, GtpTrace trace, Scheduler scheduler) {
        return new NetworkActivation(control, connections, gx, trace, scheduler);
    }

    @Bean
    PrimaryActivation primaryActivation(
            GatewaySettings settings,
            PdnConnections connections,
            AddressAllocator allocator,
            GxClient gx,
            MemberAdmission members,
            Deactivation deactivation) {
        return new PrimaryActivation(
                settings.gsnAddress(), connections, allocator, gx, members, deactivation, settings.push());
    }

    @Bean
    SecondaryActivation secondaryActivation(
            GatewaySettings settings,
            PdnConnections connections,
            AccessPoints accessPoints,
            GxClient gx,
            MemberAdmission members,
            SgsnNotifier notifier,
            Deactivation deactivation) {
        return new SecondaryActivation(
                settings.gsnAddress(), connections, accessPoints, gx, members, notifier, deactivation);
    }

    @Bean
    Activation activation(
            PdnConnections connections,
            AccessPoints accessPoints,
            TokenPrecheck screen,
            PrimaryActivation primaries,
            SecondaryActivation secondaries,
            Deactivation deactivation,
            PostActivation postActivation) {
        return new Activation(connections, accessPoints, screen, primaries, secondaries, deactivation, postActivation);
    }

    @Bean
    Modification modification(
            GatewaySettings settings,
            PdnConnections connections,
            AccessPoints accessPoints,
            TokenPrecheck screen,
            GxClient gx,
            MemberAdmission members,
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
                new CleanupRetrier(scheduler));
    }

    @Bean
    SgsnRequests sgsnRequests(
            PdnConnections connections,
            Activation activation,
            Modification modification,
            Deactivation deactivation,
            PathSupervision supervision,
            AddressRetention book,
            PushProcedure pushes,
            WorkGate gate,
            GtpTrace trace) {
        return new SgsnRequests(
                connections, activation, modification, deactivation, supervision, book, pushes, gate, trace);
    }

    @Bean
    DecisionEnforcer decisionEnforcer(
            MasterLink master,
            PdnConnections connections,
            SgsnNotifier notifier,
            NetworkActivation requests,
            GroupDecisions groups) {
        return new DecisionEnforcer(master.origin(), connections, notifier, requests, groups);
    }
}
