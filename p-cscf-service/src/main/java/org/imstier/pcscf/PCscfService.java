package org.imstier.pcscf;

import static java.util.Objects.requireNonNullElse;

import io.netty.channel.EventLoop;
import java.time.Clock;
import java.util.Set;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.diameter.af.AfRoute;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.pcscf.call.Authorizer;
import org.imstier.pcscf.call.CallEvents;
import org.imstier.pcscf.call.CallPolicy;
import org.imstier.pcscf.call.CallProcedures;
import org.imstier.pcscf.call.Calls;
import org.imstier.pcscf.call.PolicyClient;
import org.imstier.pcscf.call.Releases;
import org.imstier.pcscf.hop.Core;
import org.imstier.pcscf.pdf.PdfSelection;
import org.imstier.pcscf.pool.Pool;
import org.imstier.pcscf.registration.GrantRecorder;
import org.imstier.pcscf.registration.RegEvents;
import org.imstier.pcscf.registration.RegisterProcedure;
import org.imstier.pcscf.registration.Registrations;
import org.imstier.pcscf.routing.RequestRouter;
import org.imstier.pcscf.trace.SipTrace;
import org.imstier.service.ServiceConfiguration;
import org.imstier.service.Startup;
import org.imstier.service.link.DiameterSettings;
import org.imstier.service.link.LinkUse;
import org.imstier.service.link.MasterLink;
import org.imstier.service.link.MasterLinkConfiguration;
import org.imstier.service.link.Outbox;
import org.imstier.sip.proxy.ProxyConfiguration;
import org.imstier.sip.proxy.StatefulProxy;
import org.imstier.sip.transaction.SipTimers;
import org.imstier.sip.transport.LocalEnds;
import org.imstier.store.pin.PinDirectory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/**
 * The UE's first SIP hop. It keeps registrations, and has each call's media authorized by the UE's PDF or by a PCRF.
 */
@SpringBootApplication(proxyBeanMethods = false)
@Import({
    ServiceConfiguration.class,
    MasterLinkConfiguration.class,
    SipTrace.class,
    Authorizer.class,
    Releases.class,
    Calls.class,
    CallProcedures.class,
    Registrations.class,
    GrantRecorder.class,
    RequestRouter.class
})
@EnableConfigurationProperties(PCscfSettings.class)
public class PCscfService {
    public static void main(String[] args) {
        SpringApplication.run(PCscfService.class, args);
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

    @Bean
    LocalEnds ends(PCscfSettings settings) {
        return settings.ends();
    }

    @Bean
    CallPolicy callPolicy(PCscfSettings settings) {
        return settings.callPolicy();
    }

    @Bean
    Core core(PCscfSettings settings, LocalEnds ends) {
        return new Core(settings.core(), settings.trusted(), ends);
    }

    /** The {@link Startup} closes it. */
    @Bean(destroyMethod = "")
    StatefulProxy proxy(PCscfSettings settings, LocalEnds ends, EventLoop loop) {
        return new StatefulProxy(
                new ProxyConfiguration(
                        ends, settings.tls().toContext(), new SipTimers(settings.t1()), settings.failoverTimeout()),
                loop);
    }

    @Bean
    PolicyClient policyClient(PCscfSettings settings, MasterLink link, Outbox outbox) {
        Origin origin = link.origin();
        return new PolicyClient(
                new AfRoute(
                        settings.policyInterface(), origin, requireNonNullElse(settings.policyRealm(), origin.realm())),
                link,
                outbox);
    }

    @Bean
    CallEvents callEvents(Calls calls, MasterLink link, Clock clock) {
        return new CallEvents(calls, link.origin(), clock);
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
            CallEvents events) {
        return new Startup(
                () -> {
                    node.start(events);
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
