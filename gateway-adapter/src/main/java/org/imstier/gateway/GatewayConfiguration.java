package org.imstier.gateway;

import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.net.IpAddress;
import org.imstier.diameter.base.Origin;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.CommonContexts;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.control.ControlPlane;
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
    ControlPlane.class,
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
            ControlPlane controlPlane,
            AddressRetention retention,
            GatewaySettings settings,
            Scheduler scheduler) {
        Runnable start = () -> {
            userPlane.open(networks.open(), controlPlane::onErrorIndication, scheduler);
            controlPlane.start(settings.echoInterval(), settings.pathTimeout());
            retention.start();
        };
        return new Startup(start, () -> {});
    }
}
