package org.imstier.pcscf;

import static java.util.Objects.requireNonNullElse;

import io.netty.channel.EventLoop;
import java.time.Clock;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.af.AfRoute;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.diameter.node.RequestHandler;
import org.imstier.pcscf.call.Authorizer;
import org.imstier.pcscf.call.CallEvents;
import org.imstier.pcscf.call.CallPolicy;
import org.imstier.pcscf.call.CallProcedures;
import org.imstier.pcscf.call.CallReleaser;
import org.imstier.pcscf.call.Calls;
import org.imstier.pcscf.call.PolicyClient;
import org.imstier.pcscf.emergency.EmergencySettings;
import org.imstier.pcscf.hop.Core;
import org.imstier.pcscf.hop.CoreDirectory;
import org.imstier.pcscf.ipsec.EspSockets;
import org.imstier.pcscf.ipsec.Ipsec;
import org.imstier.pcscf.ipsec.IpsecDrops;
import org.imstier.pcscf.pdf.PdfSelection;
import org.imstier.pcscf.pool.Pool;
import org.imstier.pcscf.registration.AddressLoss;
import org.imstier.pcscf.registration.GrantRecorder;
import org.imstier.pcscf.registration.RegEvents;
import org.imstier.pcscf.registration.RegisterProcedure;
import org.imstier.pcscf.registration.RegistrationLookup;
import org.imstier.pcscf.registration.Registrations;
import org.imstier.pcscf.registration.SignallingSessions;
import org.imstier.pcscf.routing.RequestRouter;
import org.imstier.pcscf.trace.SipTrace;
import org.imstier.service.ServiceProgram;
import org.imstier.service.Startup;
import org.imstier.service.TierService;
import org.imstier.service.link.DiameterSettings;
import org.imstier.service.link.LinkUse;
import org.imstier.service.link.MasterLink;
import org.imstier.service.link.MasterLinkConfiguration;
import org.imstier.service.link.Outbox;
import org.imstier.sip.proxy.ProxyConfiguration;
import org.imstier.sip.proxy.StatefulProxy;
import org.imstier.sip.transaction.SipTimers;
import org.imstier.sip.transport.LocalEnd;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.redis.Redis;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/**
 * The UE's first SIP hop. It keeps registrations, and has each call's media authorized by the UE's PDF or by a PCRF.
 */
@TierService
@Import({
    MasterLinkConfiguration.class,
    SipTrace.class,
    PolicyClient.class,
    Authorizer.class,
    CallReleaser.class,
    Calls.class,
    CallEvents.class,
    CallProcedures.class,
    Registrations.class,
    GrantRecorder.class,
    AddressLoss.class,
    IpsecDrops.class,
    RequestRouter.class,
    InviteRehearsal.class
})
@EnableConfigurationProperties(PCscfSettings.class)
public class PCscfService {
    public static final ServiceProgram PROGRAM = new ServiceProgram("p-cscf-service", PCscfService.class);

    public static void main(String[] args) {
        PROGRAM.run(args);
    }

    @Bean
    LinkUse linkUse(PCscfSettings settings) {
        return new LinkUse(
                Set.of(settings.policyInterface().application()),
                settings.withoutPolicy() == CallPolicy.WithoutPolicy.REFUSE);
    }

    @Bean
    Pool pool(PCscfSettings settings) {
        return settings.pool();
    }

    /** The raw sockets, which the proxy closes. Null if IPsec is off. */
    @Bean(destroyMethod = "")
    @Nullable
    EspSockets espSockets(PCscfSettings settings, EventLoop loop) {
        return EspSockets.open(settings.ipsec(), settings.ends(), loop).orElse(null);
    }

    @Bean
    @Nullable
    Ipsec ipsec(
            PCscfSettings settings,
            Optional<EspSockets> sockets,
            Redis redis,
            IpsecDrops drops,
            EventLoop loop,
            Clock clock) {
        return sockets.map(open -> Ipsec.over(open, settings.ipsec(), settings.pool(), redis, drops, loop, clock))
                .orElse(null);
    }

    @Bean
    LocalEnds ends(PCscfSettings settings, Optional<EspSockets> sockets) {
        Stream<LocalEnd> secured = sockets.stream().flatMap(open -> open.protectedEnds().stream());
        return new LocalEnds(
                Stream.concat(settings.ends().all().stream(), secured).toList());
    }

    @Bean
    EmergencySettings emergencySettings(PCscfSettings settings) {
        return settings.emergency();
    }

    @Bean
    CallPolicy callPolicy(PCscfSettings settings) {
        return settings.callPolicy();
    }

    @Bean
    CoreDirectory coreDirectory(PCscfSettings settings, Clock clock) {
        return settings.coreDirectory(clock);
    }

    @Bean
    Core core(PCscfSettings settings, CoreDirectory directory, LocalEnds ends) {
        Core core = new Core(directory, settings.core(), ends);
        core.requireReachable(settings.core());
        core.requireReachable(settings.emergency().eCscf());
        return core;
    }

    /** The proxy, which the {@link Startup} closes. */
    @Bean(destroyMethod = "")
    StatefulProxy proxy(PCscfSettings settings, LocalEnds ends, Optional<Ipsec> ipsec, EventLoop loop) {
        return new StatefulProxy(
                new ProxyConfiguration(
                        ends, settings.tls().toContext(), new SipTimers(settings.t1()), settings.failoverTimeout()),
                ipsec.map(Ipsec::transport).orElse(null),
                loop);
    }

    @Bean
    AfRoute afRoute(PCscfSettings settings, MasterLink link) {
        Origin origin = link.origin();
        return new AfRoute(
                settings.policyInterface(), origin, requireNonNullElse(settings.policyRealm(), origin.realm()));
    }

    @Bean
    SignallingSessions signallingSessions(PCscfSettings settings, AfRoute route, MasterLink link, Outbox outbox) {
        return new SignallingSessions(settings.signallingSessions(), route, link, outbox);
    }

    @Bean
    PdfSelection pdfSelection(PCscfSettings settings, PinDirectory pins, SipTrace trace) {
        return new PdfSelection(settings.staticPdfs(), settings.allowedPdfs(), pins, trace);
    }

    @Bean
    RegEvents regEvents(
            PCscfSettings settings, Registrations registrations, Core core, StatefulProxy proxy, Clock clock) {
        return new RegEvents(settings.regEvent(), registrations, core, proxy, clock);
    }

    @Bean
    RegistrationLookup registrationLookup(Registrations registrations, IpsecDrops drops) {
        return new RegistrationLookup(registrations, drops::countUnprotected);
    }

    @Bean
    RegisterProcedure registerProcedure(
            PCscfSettings settings,
            DiameterSettings diameter,
            GrantRecorder recorder,
            Registrations registrations,
            Core core,
            Clock clock) {
        DiameterIdentity network = requireNonNullElse(settings.visitedNetworkId(), diameter.realm());
        return new RegisterProcedure(recorder, registrations, core, network.name(), settings.keepAlive(), clock);
    }

    @Bean
    Startup startup(
            DiameterNode node,
            Outbox outbox,
            StatefulProxy proxy,
            RequestRouter router,
            Registrations registrations,
            RegEvents regEvents,
            Calls calls,
            CallEvents events,
            AddressLoss addressLoss) {
        RequestHandler fromPolicyServer = (request, peer) ->
                (request.sessionId().signallingFlow().isPresent() ? addressLoss : events).handle(request, peer);
        return new Startup(
                () -> {
                    node.start(fromPolicyServer);
                    outbox.start();
                    // Before the timers, which may have requests to send at once.
                    proxy.start(router);
                    registrations.start(regEvents);
                    calls.start();
                },
                () -> {
                    proxy.close();
                    node.close();
                });
    }
}
