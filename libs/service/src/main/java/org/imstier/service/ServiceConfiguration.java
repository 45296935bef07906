package org.imstier.service;

import com.google.common.base.Ticker;
import io.netty.channel.EventLoop;
import java.util.List;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.common.concurrent.Workers;
import org.imstier.service.health.Requirement;
import org.imstier.service.health.RequirementsIndicator;
import org.imstier.service.http.HttpClients;
import org.imstier.service.http.Inputs;
import org.imstier.service.http.ProblemResponses;
import org.imstier.service.http.WorkFilter;
import org.imstier.service.monitor.MonitorConfiguration;
import org.imstier.service.security.SecurityConfiguration;
import org.imstier.service.settings.SettingsCheck;
import org.imstier.store.pin.PdfRegistry;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.redis.Redis;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.reactor.netty.NettyServerCustomizer;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.core.env.Environment;
import org.springframework.validation.Validator;
import org.springframework.web.reactive.config.WebFluxConfigurer;

/** What each service has of its own: the work gate, its monitors, and the filters on its HTTP port. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(LoadSettings.class)
@Import({
    PinDirectory.class,
    PdfRegistry.class,
    RequirementsIndicator.class,
    WorkFilter.class,
    ProblemResponses.class,
    SecurityConfiguration.class,
    MonitorConfiguration.class,
    SettingsCheck.class
})
public class ServiceConfiguration {
    private static final int MAX_HTTP_CONNECTIONS = 10_000;

    /** It is lazy, since only masters and PDFs ask for it. */
    @Bean
    @Lazy
    Workers workers(LoadSettings settings, EventLoop loop) {
        return Workers.of(settings.loopsOn(Runtime.getRuntime().availableProcessors()), loop);
    }

    @Bean
    WorkGate workGate(LoadSettings settings) {
        return new WorkGate(settings.inFlight(), Ticker.systemTicker());
    }

    /** Drains the work gate, after the service has said that it is not ready and before any part of it stops. */
    @Bean
    ApplicationListener<ContextClosedEvent> drain(WorkGate gate, LoadSettings settings) {
        return closing -> gate.drain(settings.drainTime());
    }

    @Bean
    WarmUp warmUp(List<Rehearsal> rehearsals, LoadSettings settings) {
        return new WarmUp(rehearsals, settings.warmUp(), Ticker.systemTicker());
    }

    @Bean
    HttpClients httpClients(Environment environment, SslBundles bundles) {
        String bundle = environment.getProperty("server.ssl.bundle");
        return new HttpClients(bundle == null ? null : bundles.getBundle(bundle));
    }

    @Bean
    NettyServerCustomizer connectionLimit() {
        return server -> server.maxConnections(MAX_HTTP_CONNECTIONS);
    }

    /**
     * Requests are checked by {@link Inputs}. WebFlux would else start Bean Validation, if the master has brought it.
     */
    @Bean
    WebFluxConfigurer noBeanValidation() {
        return new WebFluxConfigurer() {
            @Override
            public Validator getValidator() {
                return Validator.forInstanceOf(Object.class, (target, errors) -> {});
            }
        };
    }

    @Bean
    Requirement redisRequirement(Redis redis) {
        return new Requirement("a connection to Redis", redis::isConnected);
    }
}
