package org.imstier.gateway;

import java.time.Clock;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.gateway.apn.AccessPoints;
import org.imstier.gateway.context.Connections;
import org.imstier.gateway.memory.AddressBook;
import org.imstier.gateway.memory.Allocations;
import org.imstier.gateway.memory.MemoryStore;
import org.imstier.gateway.memory.Remembered;
import org.imstier.gateway.push.Notifications;
import org.imstier.gateway.push.PushDetour;
import org.imstier.gateway.push.PushEvents;
import org.imstier.gateway.push.Pushes;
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
    MemoryStore memoryStore(
            GatewaySettings settings,
            MasterLink master,
            Redis redis,
            Connections connections,
            AccessPoints accessPoints) {
        MemoryStore store = new MemoryStore(
                new Remembered.Home(master.origin().host(), settings.gsnAddress()), redis, connections, accessPoints);
        store.recover();
        return store;
    }

    @Bean
    AddressBook addressBook(
            MemoryStore store, Connections connections, AccessPoints accessPoints, Scheduler scheduler, Clock clock) {
        return new AddressBook(store, connections, accessPoints, scheduler, clock);
    }

    @Bean
    Allocations allocations(
            MemoryStore store,
            Connections connections,
            AccessPoints accessPoints,
            ControlEndpoint control,
            Clock clock) {
        return new Allocations(store, connections, accessPoints, control, clock);
    }

    @Bean
    Notifications notifications(
            GatewaySettings settings,
            ControlEndpoint control,
            MemoryStore store,
            AddressBook book,
            Scheduler scheduler,
            Clock clock) {
        Notifications notifications =
                new Notifications(settings.gsnAddress(), settings.push(), control, book, scheduler, clock);
        store.listen(notifications::handOver);
        return notifications;
    }

    @Bean
    PushEvents pushEvents(Redis redis, GtpTrace trace) {
        return new PushEvents(Feed.ofPushes(redis), trace);
    }

    @Bean
    Pushes pushes(
            GatewaySettings settings,
            Connections connections,
            MemoryStore store,
            Notifications notifications,
            Downlink downlink,
            PushEvents events,
            Clock clock) {
        Pushes pushes = new Pushes(settings.push(), connections, notifications, downlink, events, clock);
        store.listen(pushes::follow);
        return pushes;
    }

    @Bean
    PushDetour pushDetour(AddressBook book, AccessPoints accessPoints, Pushes pushes, Downlink downlink) {
        PushDetour detour = new PushDetour(book, accessPoints, pushes, downlink);
        downlink.setDetour(detour);
        return detour;
    }
}
