package org.imstier.pdf;

import java.security.SecureRandom;
import java.time.Clock;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.diameter.node.DiameterNode;
import org.imstier.pdf.engine.Subscribers;
import org.imstier.pdf.lease.Lease;
import org.imstier.pdf.server.GqServer;
import org.imstier.pdf.server.GxServer;
import org.imstier.pdf.server.PolicyServer;
import org.imstier.pdf.tokens.KeyCache;
import org.imstier.pdf.tokens.Tokens;
import org.imstier.service.ServiceConfiguration;
import org.imstier.service.Startup;
import org.imstier.service.guard.Guard;
import org.imstier.service.health.Requirement;
import org.imstier.service.link.MasterLink;
import org.imstier.service.link.MasterLinkConfiguration;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.redis.Redis;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.web.reactive.function.client.WebClient;

/** Decides for the subscribers that are pinned to it. It keeps nothing that another PDF could not read from Redis. */
@SpringBootApplication(proxyBeanMethods = false)
@Import({ServiceConfiguration.class, MasterLinkConfiguration.class})
@EnableConfigurationProperties(PdfSettings.class)
public class PdfService {

    public static void main(String[] args) {
        SpringApplication.run(PdfService.class, args);
    }

    @Bean
    KeyCache keyCache(PdfSettings settings, Scheduler scheduler) {
        PdfSettings.TokenService service = settings.tokenService();
        WebClient client = WebClient.builder()
                .baseUrl(service.url().toString())
                .defaultHeaders(service.key()::addTo)
                .build();
        return new KeyCache(client, new Guard("token-service", service.timeout(), scheduler), scheduler);
    }

    @Bean
    Requirement keysRequirement(KeyCache keys, PdfSettings settings) {
        return new Requirement("signing keys from " + settings.tokenService().url(), keys::isLoaded);
    }

    @Bean
    Lease lease(PdfSettings settings, MasterLink master, KeyCache keys, PinDirectory pins, Scheduler scheduler) {
        LivePdf self = new LivePdf(master.origin().host(), settings.url());
        return new Lease(self, () -> master.isOpen() && keys.isLoaded(), pins, scheduler);
    }

    @Bean
    Requirement leaseRequirement(Lease lease) {
        return new Requirement("a lease in the pin directory", lease::isHeld);
    }

    @Bean
    Subscribers subscribers(
            PdfSettings settings, MasterLink master, Redis redis, PinDirectory pins, Scheduler scheduler, Clock clock) {
        return new Subscribers(redis, pins, master, settings.revocationDelay(), scheduler, clock);
    }

    @Bean
    Startup startup(PdfSettings settings, DiameterNode node, Subscribers subscribers, KeyCache keys, Lease lease) {
        Tokens tokens = new Tokens(node.origin().host(), settings.tokenForm(), keys::ring, new SecureRandom());
        PolicyServer server =
                new PolicyServer(node.origin(), new GqServer(subscribers, tokens), new GxServer(subscribers, tokens));
        return new Startup(
                () -> {
                    keys.start();
                    node.start(server);
                    subscribers.start();
                    lease.start();
                },
                () -> {
                    lease.withdraw();
                    node.close();
                });
    }
}
