package org.imstier.service.routing;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.cache.CacheBuilder;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.common.id.UeAddress;
import org.imstier.store.pin.Attachment;
import org.imstier.store.pin.Fence;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.LivePdf;
import org.imstier.store.pin.PdfRegistry;
import org.imstier.store.pin.PdfStatus;
import org.imstier.store.pin.Pin;
import org.imstier.store.pin.PinDirectory;
import org.imstier.store.pin.PinRequest;
import org.imstier.store.pin.SubscriberId;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The pins that a master has lately seen, by session and by address. Any of them may have moved or ended since, which
 * the PDF finds out in its write. Only a PDF that is gone cannot say so, and so the leases are read now and then.
 */
public final class RememberedPins {
    private static final Logger log = LoggerFactory.getLogger(RememberedPins.class);
    private static final int CAPACITY = 50_000;
    private static final Duration LEASES_PAUSE = Duration.ofMillis(400);

    private final PinDirectory pins;
    private final Map<Holder, Known> bySession = bounded();
    private final Map<UeAddress, Known> byAddress = bounded();
    private volatile Set<DiameterIdentity> live = Set.of();

    /** Where a request can go without a look at Redis, and what the PDF is to check. */
    record Target(LivePdf pdf, Fence fence) {}

    /**
     * @param addresses those under which it is remembered
     * @param attachment the gateway session that has them, if that is known
     */
    private record Known(
            SubscriberId subscriber,
            LivePdf pdf,
            List<UeAddress> addresses,
            @Nullable Attachment attachment) {}

    /** It remembers nothing until it is started. */
    public RememberedPins(PinDirectory pins) {
        this.pins = pins;
    }

    public void start(PdfRegistry pdfs, Scheduler scheduler) {
        scheduler.every(
                LEASES_PAUSE,
                () -> Futures.detach(
                        pdfs.list()
                                .thenAccept(all -> live = all.stream()
                                        .filter(PdfStatus::live)
                                        .map(PdfStatus::identity)
                                        .collect(Collectors.toUnmodifiableSet())),
                        failure -> {
                            live = Set.of();
                            log.debug("The leases were not read: {}", Futures.describe(failure));
                        }));
    }

    /** The target of a request in a session that is open. */
    Optional<Target> of(Holder session, BiFunction<SubscriberId, Holder, Fence> fence) {
        Known known = bySession.get(session);
        return known != null && isUsable(known)
                ? Optional.of(new Target(known.pdf(), fence.apply(known.subscriber(), session)))
                : Optional.empty();
    }

    /**
     * The target of an AF session's first request, whose PDF is to claim the pin. The session is remembered from now
     * on: if this request times out, its termination must follow it to that PDF.
     *
     * @param bound whether the session is bound to a gateway session. That takes a look at Redis if none is remembered
     */
    CompletableFuture<Optional<Target>> ofNew(Holder session, BindingKey key, boolean bound) {
        if (live.isEmpty() || !pins.canClaimInAWrite()) {
            return completedFuture(Optional.empty());
        }
        Optional<Target> target = claiming(session, key, bound);
        return target.isPresent() || !bound
                ? completedFuture(target)
                : lookUp(key.addresses()).thenApply(found -> claiming(session, key, true));
    }

    /** Notes a session's pin, and that its addresses lead there. */
    void opened(PinRequest claim, Pin pin) {
        LivePdf pdf = pin.pdf();
        if (pdf == null || live.isEmpty()) {
            return;
        }
        List<UeAddress> addresses = ImmutableList.copyOf(Iterables.filter(claim.aliases(), UeAddress.class));
        Attachment attachment = Attachment.of(claim, pin.subscriber()).orElse(null);
        Known known = new Known(pin.subscriber(), pdf, addresses, attachment);
        bySession.put(claim.holder(), known);
        if (claim.beside() == null) {
            addresses.forEach(address -> byAddress.put(address, known));
        }
    }

    /** Notes where a session's pin has been found. */
    void found(Holder session, Pin pin) {
        opened(PinRequest.of(session, List.of()), pin);
    }

    void ended(Holder session) {
        Known known = bySession.remove(session);
        if (known != null && session.kind() == Holder.Kind.GATEWAY_SESSION) {
            known.addresses().forEach(byAddress::remove);
        }
    }

    /** Forgets what has led to a target that was wrong. */
    void forget(Holder session, Target wrong) {
        ended(session);
        if (wrong.fence() instanceof Fence.Claiming claiming) {
            claiming.addresses().forEach(byAddress::remove);
        }
    }

    private Optional<Target> claiming(Holder session, BindingKey key, boolean bound) {
        for (UeAddress address : key.addresses()) {
            Known known = byAddress.get(address);
            Attachment attachment = known == null || !bound ? null : known.attachment();
            if (known != null && isUsable(known) && (!bound || (attachment != null && key.fits(attachment)))) {
                bySession.put(session, known);
                return Optional.of(new Target(
                        known.pdf(),
                        key.claiming(known.subscriber(), session, attachment == null ? null : attachment.session())));
            }
        }
        return Optional.empty();
    }

    /**
     * Remembers the gateway session at these addresses, if there is only one. Choosing among several is left to a
     * claim.
     */
    private CompletableFuture<Void> lookUp(List<UeAddress> addresses) {
        return pins.attachments(addresses)
                .thenAcceptBoth(pins.find(List.<SubscriberAlias>copyOf(addresses)), (found, pin) -> {
                    LivePdf pdf = pin.map(Pin::pdf).orElse(null);
                    if (pdf != null
                            && Set.copyOf(found).size() == 1
                            && found.get(0)
                                    .subscriber()
                                    .equals(pin.orElseThrow().subscriber())) {
                        byAddress.put(
                                addresses.get(0),
                                new Known(found.get(0).subscriber(), pdf, addresses.subList(0, 1), found.get(0)));
                    }
                });
    }

    private boolean isUsable(Known known) {
        return live.contains(known.pdf().identity());
    }

    private static <K> Map<K, Known> bounded() {
        return CacheBuilder.newBuilder()
                .concurrencyLevel(1)
                .maximumSize(CAPACITY)
                .<K, Known>build()
                .asMap();
    }
}
