package org.imstier.service;

import io.netty.channel.EventLoop;
import java.time.Clock;
import org.imstier.common.concurrent.EventLoops;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.diameter.node.LocalNodes;
import org.imstier.service.settings.SettingsCheck;
import org.imstier.store.redis.RedisBeans;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.ssl.SslAutoConfiguration;
import org.springframework.boot.data.redis.autoconfigure.DataRedisAutoConfiguration;
import org.springframework.boot.netty.autoconfigure.NettyAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.http.client.ReactorResourceFactory;

/** What a process has once, however many services run in it: the event loop, Redis, and the threads that serve HTTP. */
@Configuration(proxyBeanMethods = false)
@Import({RedisBeans.class, LocalNodes.class, SettingsCheck.class})
@ImportAutoConfiguration({SslAutoConfiguration.class, DataRedisAutoConfiguration.class, NettyAutoConfiguration.class})
class ProcessConfiguration {
    /** Whether the services may use this bean. Spring Boot's own only serve to build the others. */
    static boolean isShared(Object bean) {
        return bean.getClass().getPackageName().startsWith("org.imstier.")
                || bean instanceof Clock
                || bean instanceof EventLoop
                || bean instanceof ReactorResourceFactory;
    }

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

    /** Reactor Netty's threads are global. If each service had this bean, the first to stop would end them for all. */
    @Bean
    ReactorResourceFactory httpThreads() {
        return new ReactorResourceFactory();
    }
}
