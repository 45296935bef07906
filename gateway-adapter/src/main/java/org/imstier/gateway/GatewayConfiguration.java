package org.imstier.gateway;

import java.util.List;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.base.Origin;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.CommonContexts;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdnConnections;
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
import org.imstier.gateway.policy.TokenPrecheck;
import org.imstier.gateway.push.PduNotifier;
import org.imstier.gateway.push.PushInterceptor;
import org.imstier.gateway.push.PushProcedure;
import org.imstier.gateway.push.PushSettings;
import org.imstier.gateway.retention.AddressAllocator;
import org.imstier.gateway.retention.AddressRetention;
import org.imstier.gateway.retention.RetainedAddress;
import org.imstier.gateway.retention.RetentionStore;
import org.imstier.gateway.storage.Storage;
import org.imstier.gateway.trace.GtpTrace;
import org.imstier.gateway.userplane.Downlink;
import org.imstier.gateway.userplane.Meters;
import org.imstier.gateway.userplane.Policing;
import org.imstier.gateway.userplane.UserPlane;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.path.PathSettings;
import org.imstier.service.Startup;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.DependsOn;
import org.springframework.context.annotation.Import;

/** The gateway's procedures and its user plane. Nothing here opens a connection, so tests run it on fakes. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(GatewaySettings.class)
@Import({
    SgsnRequests.class,
    Activation.class,
    PrimaryActivation.class,
    SecondaryActivation.class,
    NetworkActivation.class,
    PostActivation.class,
    MemberAdmission.class,
    Modification.class,
    Deactivation.class,
    DecisionEnforcer.class,
    SgsnNotifier.class,
    PathSupervision.class,
    LeaseRenewal.class,
    CleanupRetrier.class,
    CommonContexts.class,
    GroupDecisions.class,
    AddressAllocator.class,
    AddressRetention.class,
    PushProcedure.class,
    PduNotifier.class,
    PushInterceptor.class,
    UserPlane.class,
    Downlink.class,
    Policing.class,
    Meters.class,
    GtpTrace.class
})
class GatewayConfiguration {
    @Bean
    DiameterIdentity identity(Origin origin) {
        return origin.host();
    }

    @Bean
    IpAddress gsnAddress(GatewaySettings settings) {
        return settings.gsnAddress();
    }

    @Bean
    PathSettings pathSettings(GatewaySettings settings) {
        return settings.paths();
    }

    @Bean
    PushSettings pushSettings(GatewaySettings settings) {
        return settings.push();
    }

    @Bean
    TokenPrecheck tokenPrecheck(GatewaySettings settings) {
        return new TokenPrecheck(settings.allowedPdfs());
    }

    @Bean
    AccessPoints accessPoints(PacketNetworks networks) {
        return networks.accessPoints();
    }

    /** The connections are recovered before anything can ask for one. */
    @Bean
    PdnConnections connections(
            DiameterIdentity gateway, CommonContexts commons, AccessPoints apns, Storage storage, Scheduler scheduler) {
        PdnConnections connections = new PdnConnections(gateway, commons, storage, scheduler);
        connections.recover();
        connections.all().forEach(connection -> apns.reserve(connection.access()));
        return connections;
    }

    /** The retained addresses are recovered before any address is given out. */
    @Bean
    RetentionStore retentionStore(
            DiameterIdentity gateway,
            IpAddress address,
            Storage storage,
            PdnConnections connections,
            AccessPoints apns) {
        RetentionStore store =
                new RetentionStore(new RetainedAddress.Home(gateway, address), storage, connections, apns);
        store.recover();
        return store;
    }

    @Bean
    @DependsOn("diameter")
    Startup gtp(
            PacketNetworks networks,
            UserPlane userPlane,
            ControlEndpoint control,
            SgsnRequests requests,
            PdnConnections connections,
            NetworkActivation networkActivation,
            SgsnNotifier notifier,
            LeaseRenewal leases,
            PathSupervision supervision,
            AddressRetention retention,
            GroupDecisions groups,
            MemberAdmission members,
            GatewaySettings settings,
            Scheduler scheduler) {
        Runnable start = () -> {
            groups.start(scheduler, members::onGroupDecision);
            List<PdnConnection> recovered = List.copyOf(connections.all());
            userPlane.open(networks.open(), supervision::onErrorIndication, scheduler);
            control.open(requests, supervision.recover());
            supervision.start(settings.echoInterval(), settings.pathTimeout());
            retention.start();
            notifier.resume();
            recovered.forEach(networkActivation::resume);
            recovered.forEach(leases::watch);
        };
        return new Startup(start, () -> {});
    }
}
