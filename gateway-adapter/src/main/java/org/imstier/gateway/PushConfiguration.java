package org.imstier.gateway;

import java.time.Clock;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.PdnConnections;
import org.imstier.gateway.push.PduNotifier;
import org.imstier.gateway.push.PushEvents;
import org.imstier.gateway.push.PushInterceptor;
import org.imstier.gateway.push.PushProcedure;
import org.imstier.gateway.retention.AddressAllocator;
import org.imstier.gateway.retention.AddressRetention;
import org.imstier.gateway.retention.RetainedAddress;
import org.imstier.gateway.retention.RetentionStore;
import org.imstier.gateway.trace.GtpTrace;
import org.imstier.gateway.userplane.Downlink;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.service.link.MasterLink;
import org.imstier.store.feed.Feed;
import org.imstier.store.redis.Redis;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Remembered addresses, and pushes to them. */
@Configuration(proxyBeanMethods = false)
class PushConfiguration {
    /** They are recovered before any address is given out. */
    @Bean
    RetentionStore retentionStore(
            GatewaySettings settings,
            MasterLink master,
            Redis redis,
            PdnConnections connections,
            AccessPoints accessPoints) {
        RetentionStore store = new RetentionStore(
                new RetainedAddress.Home(master.origin().host(), settings.gsnAddress()),
                redis,
                connections,
                accessPoints);
        store.recover();
        return store;
    }

    @Bean
    AddressRetention addressBook(
            RetentionStore store,
            PdnConnections connections,
            AccessPoints accessPoints,
            Scheduler scheduler,
            Clock clock) {
        return new AddressRetention(store, connections, accessPoints, scheduler, clock);
    }

    @Bean
    AddressAllocator allocator(
            RetentionStore store,
            PdnConnections connections,
            AccessPoints accessPoints,
            ControlEndpoint control,
            Clock clock) {
        return new AddressAllocator(store, connections, accessPoints, control, clock);
    }

    @Bean
    PduNotifier notifications(
            GatewaySettings settings,
            ControlEndpoint control,
            RetentionStore store,
            AddressRetention book,
            Scheduler scheduler,
            Clock clock) {
        PduNotifier notifications =
                new PduNotifier(settings.gsnAddress(), settings.push(), control, book, scheduler, clock);
        store.listen(notifications::handOver);
        return notifications;
    }

    @Bean
    PushEvents pushEvents(Redis redis, GtpTrace trace) {
        return new PushEvents(Feed.ofPushes(redis), trace);
    }

    @Bean
    PushProcedure pushes(
            GatewaySettings settings,
            PdnConnections connections,
            RetentionStore store,
            PduNotifier notifications,
            Downlink downlink,
            PushEvents events,
            Clock clock) {
        PushProcedure pushes = new PushProcedure(settings.push(), connections, notifications, downlink, events, clock);
        store.listen(pushes::follow);
        return pushes;
    }

    @Bean
    PushInterceptor pushDetour(
            AddressRetention book, AccessPoints accessPoints, PushProcedure pushes, Downlink downlink) {
        PushInterceptor interceptor = new PushInterceptor(book, accessPoints, pushes, downlink);
        downlink.setInterceptor(interceptor);
        return interceptor;
    }
}
