package org.imstier.pcscf;

import static java.util.concurrent.CompletableFuture.failedFuture;

import java.time.Clock;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.pcscf.call.CallPolicy;
import org.imstier.pcscf.call.CallProcedures;
import org.imstier.pcscf.call.Calls;
import org.imstier.pcscf.call.GqClient;
import org.imstier.pcscf.registration.RegisterProcedure;
import org.imstier.pcscf.registration.Registrations;
import org.imstier.pcscf.routing.Core;
import org.imstier.pcscf.routing.RequestRouter;
import org.imstier.service.ServiceConfiguration;
import org.imstier.service.Startup;
import org.imstier.service.link.MasterLink;
import org.imstier.service.link.MasterLinkConfiguration;
import org.imstier.service.link.Outbox;
import org.imstier.sip.proxy.ProxyAddress;
import org.imstier.sip.proxy.StatefulProxy;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.redis.Redis;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;

/** The UE's first SIP hop. It keeps registrations, and has each call's media authorized by the UE's PDF. */
@SpringBootApplication(proxyBeanMethods = false)
@Import({ServiceConfiguration.class, MasterLinkConfiguration.class})
@EnableConfigurationProperties(PCscfSettings.class)
public class PCscfService {

    public static void main(String[] args) {
        SpringApplication.run(PCscfService.class, args);
    }

    @Bean
    Registrations registrations(Redis redis, PinDirectory pins, Scheduler scheduler, Clock clock) {
        return new Registrations(redis, pins, scheduler, clock);
    }

    @Bean
    Calls calls(
            PCscfSettings settings, MasterLink master, Outbox outbox, Redis redis, Scheduler scheduler, Clock clock) {
        CallPolicy policy = new CallPolicy(settings.earlyMedia(), settings.maxCallDuration());
        return new Calls(policy, new GqClient(master, outbox), redis, scheduler, clock);
    }

    @Bean
    Startup startup(
            PCscfSettings settings,
            DiameterNode node,
            Outbox outbox,
            Registrations registrations,
            Calls calls,
            Clock clock) {
        ProxyAddress address = new ProxyAddress(settings.address(), settings.port());
        RequestRouter router = new RequestRouter(
                address,
                new Core(settings.core(), settings.trusted()),
                registrations,
                new RegisterProcedure(registrations, clock),
                new CallProcedures(calls, address));
        StatefulProxy proxy = new StatefulProxy(address);
        return new Startup(
                () -> {
                    node.start((request, peer) -> failedFuture(request.command().notHandledHere()));
                    outbox.start();
                    registrations.start();
                    calls.start();
                    proxy.start(router);
                },
                () -> {
                    proxy.close();
                    node.close();
                });
    }
}
