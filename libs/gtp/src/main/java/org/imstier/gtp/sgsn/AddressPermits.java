package org.imstier.gtp.sgsn;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.net.IpAddress;
import org.imstier.gtp.extension.AddressClaim;
import org.imstier.gtp.extension.Extension;
import org.imstier.gtp.path.ControlEndpoint;
import org.imstier.gtp.tunnel.PduNotification;
import org.imstier.gtp.tunnel.PushMethod;

/** Decides whether a UE may activate an address that is not in its subscription. */
public final class AddressPermits {
    /** Time for the UE to be paged, and to ask. */
    private static final Duration TRUSTED_FOR = Duration.ofMinutes(1);

    private static final int MAX_PERMITS = 1_000_000;

    private final PushMethod method;
    private final ControlEndpoint endpoint;
    private final List<IpAddress> gateways;
    private final Clock clock;
    private final Cache<AddressClaim, Instant> permits =
            CacheBuilder.newBuilder().maximumSize(MAX_PERMITS).build();

    /** @param gateways the only ones that are believed, and asked */
    public AddressPermits(PushMethod method, ControlEndpoint endpoint, List<IpAddress> gateways, Clock clock) {
        this.method = method;
        this.endpoint = endpoint;
        this.gateways = List.copyOf(gateways);
        this.clock = clock;
    }

    public void onNotification(PduNotification notification) {
        if (method == PushMethod.TRUST && gateways.contains(notification.ggsn().address())) {
            notification
                    .address()
                    .named()
                    .forEach(address -> permits.put(
                            new AddressClaim(notification.imsi(), notification.apn(), address),
                            clock.instant().plus(TRUSTED_FOR)));
        }
    }

    /** Stores a grant, and returns whether it is accepted. The response then repeats it to the gateway. */
    public boolean onGrant(Extension.Grant grant, IpAddress gateway) {
        boolean taken = (method == PushMethod.GRANT || method == PushMethod.HAND_OVER) && gateways.contains(gateway);
        if (taken) {
            permits.put(grant.claim(), clock.instant().plus(grant.lifetime()));
        }
        return taken;
    }

    public CompletableFuture<Boolean> allows(AddressClaim claim) {
        if (method == PushMethod.QUERY) {
            return askFrom(0, claim);
        }
        Instant until = permits.getIfPresent(claim);
        return completedFuture(until != null && clock.instant().isBefore(until));
    }

    /** A gateway that is silent has granted nothing. */
    private CompletableFuture<Boolean> askFrom(int index, AddressClaim claim) {
        return index == gateways.size()
                ? completedFuture(false)
                : endpoint.ask(new Extension.Query(claim), gateways.get(index))
                        .exceptionally(failure -> Optional.empty())
                        .thenCompose(answer -> answer.orElse(null) instanceof Extension.Grant grant
                                        && grant.claim().equals(claim)
                                        && !grant.lifetime().isZero()
                                ? completedFuture(true)
                                : askFrom(index + 1, claim));
    }
}
