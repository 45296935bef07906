package org.imstier.service;

import com.google.common.base.Ticker;
import io.netty.channel.EventLoop;
import java.time.Clock;
import org.imstier.common.concurrent.EventLoops;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.WorkGate;
import org.imstier.service.health.Requirement;
import org.imstier.service.health.RequirementsIndicator;
import org.imstier.service.http.HttpClients;
import org.imstier.service.http.ProblemResponses;
import org.imstier.service.http.WorkFilter;
import org.imstier.service.monitor.MonitorConfiguration;
import org.imstier.service.security.SecurityConfiguration;
import org.imstier.service.settings.SettingsCheck;
import org.imstier.store.pin.PdfRegistry;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.RedisBeans;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.reactor.netty.NettyServerCustomizer;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.core.env.Environment;

/** The clock, the event loop, Redis, the work gate, and the filters on the HTTP port. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(LoadSettings.class)
@Import({
    RedisBeans.class,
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

    @Bean
    Clock clock() {
        return Clock.systemUTC();
    }

    /**
     * All signalling, Redis and timers are on this one thread: handing a request between threads cost more than serving
     * it. The scheduler stops it.
     */
    @Bean(destroyMethod = "")
    EventLoop loop() {
        return EventLoops.named("signalling");
    }

    @Bean
    Scheduler scheduler(EventLoop loop) {
        return new Scheduler(loop);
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
    HttpClients httpClients(Environment environment, SslBundles bundles) {
        String bundle = environment.getProperty("server.ssl.bundle");
        return new HttpClients(bundle == null ? null : bundles.getBundle(bundle));
    }

    @Bean
    NettyServerCustomizer connectionLimit() {
        return server -> server.maxConnections(MAX_HTTP_CONNECTIONS);
    }

    @Bean
    Requirement redisRequirement(Redis redis) {
        return new Requirement("a connection to Redis", redis::isConnected);
    }
}
