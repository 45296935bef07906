package org.imstier.service;

import java.time.Clock;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.service.health.Requirement;
import org.imstier.service.health.RequirementsIndicator;
import org.imstier.service.http.BearerKeyFilter;
import org.imstier.service.http.ProblemResponses;
import org.imstier.store.pin.PdfRegistry;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.redis.Redis;
import org.imstier.store.trace.Traces;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import tools.jackson.databind.json.JsonMapper;

/** The clock, the workers, Redis, and the guard on the HTTP port. */
@Configuration(proxyBeanMethods = false)
@EnableConfigurationProperties({RedisSettings.class, HttpSettings.class})
public class ServiceConfiguration {

    @Bean
    Clock clock() {
        return Clock.systemUTC();
    }

    @Bean
    Scheduler scheduler() {
        return new Scheduler("worker", Math.max(2, Runtime.getRuntime().availableProcessors()));
    }

    @Bean
    Redis redis(RedisSettings settings) {
        return new Redis(settings.uri());
    }

    @Bean
    PinDirectory pinDirectory(Redis redis) {
        return new PinDirectory(redis);
    }

    @Bean
    PdfRegistry pdfRegistry(Redis redis) {
        return new PdfRegistry(redis);
    }

    @Bean
    Traces traces(Redis redis, Clock clock) {
        return new Traces(redis, clock);
    }

    @Bean
    Requirement redisRequirement(Redis redis) {
        return new Requirement("a connection to Redis", redis::isConnected);
    }

    /** Its name is listed in the readiness group of tier-defaults.yml. */
    @Bean
    RequirementsIndicator requirements(ObjectProvider<Requirement> requirements) {
        return new RequirementsIndicator(requirements.stream().toList());
    }

    @Bean
    BearerKeyFilter bearerKeyFilter(HttpSettings settings) {
        return new BearerKeyFilter(settings.key());
    }

    @Bean
    ProblemResponses problemResponses(JsonMapper json) {
        return new ProblemResponses(json);
    }
}
