package org.imstier.service.monitor;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Clock;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.store.redis.Redis;
import org.imstier.store.trace.TraceLimits;
import org.imstier.store.trace.Traces;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;

/** What lets an operator see into a service. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties(TraceSettings.class)
@Import({Monitors.class, RestMonitor.class, ProcessMetrics.class, ScrapeController.class, NodeReporter.class})
public class MonitorConfiguration {
    @Bean
    NodeName self(Environment settings) {
        return NodeName.of(settings);
    }

    @Bean
    PrometheusMeterRegistry meterRegistry(NodeName self) {
        PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        registry.config().commonTags("application", self.service());
        return registry;
    }

    @Bean
    Traces traces(NodeName self, Redis redis, TraceSettings settings, Scheduler scheduler, Clock clock) {
        TraceLimits limits = new TraceLimits(settings.retention(), settings.events(), settings.rate());
        return new Traces(self.name(), redis, limits, scheduler, clock);
    }
}
