package org.imstier.store.pin;

import java.net.URI;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.common.id.UeAddress;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Script;

/**
 * Claims, finds and releases pins, each in one atomic step. The directory lives under one hash tag, because a claim
 * must see all of a subscriber's names and every PDF's load at once. pins.lua describes its keys.
 */
public final class PinDirectory {
    private static final List<String> KEYS = Stream.of("pins", "names", "load", "leases", "urls")
            .map(name -> "tier:{directory}:" + name)
            .toList();
    private static final Script CLAIM = script("claim.lua");
    private static final Script FIND = script("find.lua");
    private static final Script RELEASE = script("release.lua");
    private static final Script LEASE = script("lease.lua");
    private static final Script STEER = script("steer.lua");
    private static final Script HOLDERS = script("holders.lua");
    private static final Script ALIASES = script("aliases.lua");
    private static final Script DISPLACED = script("displaced.lua");

    private final Redis redis;
    private final SecureRandom random = new SecureRandom();

    /** @param isNewHolder false if the holder had the pin already */
    public record Claim(Pin pin, boolean isNewHolder) {}

    public PinDirectory(Redis redis) {
        this.redis = redis;
    }

    /**
     * Adds a holder to the pin of the subscriber that {@code aliases} name. A subscriber without a pin gets the live
     * PDF that has the fewest. The aliases lead to the pin for as long as this holder lasts.
     */
    public CompletableFuture<Claim> claim(Holder holder, List<? extends SubscriberAlias> aliases) {
        String[] arguments = Stream.concat(
                        Stream.of(SubscriberId.random(random).value(), holder.stored()),
                        aliases.stream().map(AliasKeys::of).distinct())
                .toArray(String[]::new);
        return redis.run(CLAIM, KEYS, arguments)
                .thenApply(reply -> new Claim(
                        pin(reply.subList(1, reply.size())), reply.get(0).equals("new")));
    }

    /** Removes a holder, and the pin with its last one. */
    public CompletableFuture<Void> release(Holder holder) {
        return redis.run(RELEASE, KEYS, holder.stored()).thenAccept(reply -> {});
    }

    public CompletableFuture<Optional<Pin>> find(Holder holder) {
        return findFirst(Stream.of(holder.stored()));
    }

    public CompletableFuture<Optional<Pin>> find(SubscriberId subscriber) {
        return findFirst(Stream.of("id:" + subscriber.value()));
    }

    /** The pin of the first alias that has one. */
    public CompletableFuture<Optional<Pin>> find(List<SubscriberAlias> aliases) {
        return findFirst(aliases.stream().map(AliasKeys::of));
    }

    /** Moves a UE's pin to a live PDF, unless the UE has an AF session. Its tokens and contexts stay good. */
    public CompletableFuture<Steering> steer(UeAddress ue, DiameterIdentity pdf) {
        return redis.run(STEER, KEYS, AliasKeys.of(ue), pdf.name()).thenApply(reply -> Steering.valueOf(reply.get(0)));
    }

    /** The holders of one kind that gave this alias, whichever pins they hold. */
    public CompletableFuture<List<Holder>> holders(SubscriberAlias alias, Holder.Kind kind) {
        return redis.run(HOLDERS, KEYS, AliasKeys.of(alias), kind.prefix())
                .thenApply(ids -> ids.stream().map(id -> new Holder(kind, id)).toList());
    }

    /** Every alias of the pin of the first alias that has one. */
    public CompletableFuture<List<SubscriberAlias>> aliasesOf(List<SubscriberAlias> aliases) {
        return redis.run(ALIASES, KEYS, aliases.stream().map(AliasKeys::of).toArray(String[]::new))
                .thenApply(keys -> keys.stream().map(AliasKeys::parse).toList());
    }

    /** Whether the address that a holder gave has since gone to another subscriber. */
    public CompletableFuture<Boolean> isDisplaced(Holder holder, UeAddress address) {
        return redis.run(DISPLACED, KEYS, holder.stored(), AliasKeys.of(address))
                .thenApply(reply -> !reply.isEmpty());
    }

    /** Counts a PDF as live for {@code lease} from now, by Redis's clock. A lease of zero withdraws it. */
    public CompletableFuture<Void> renewLease(LivePdf pdf, Duration lease) {
        return redis.run(LEASE, KEYS, pdf.identity().name(), pdf.url().toString(), Long.toString(lease.toMillis()))
                .thenAccept(reply -> {});
    }

    /** Whether a PDF of this name has ever taken a lease. */
    public CompletableFuture<Boolean> isPdf(DiameterIdentity identity) {
        return redis.call(commands -> commands.hexists("tier:{directory}:urls", identity.name()));
    }

    private CompletableFuture<Optional<Pin>> findFirst(Stream<String> names) {
        return redis.run(FIND, KEYS, names.toArray(String[]::new))
                .thenApply(reply -> reply.isEmpty() ? Optional.empty() : Optional.of(pin(reply)));
    }

    /** Reads what {@code describe} in pins.lua returns. */
    private static Pin pin(List<String> reply) {
        Map<Holder.Kind, Integer> holders = new EnumMap<>(Holder.Kind.class);
        for (String holder : reply.subList(3, reply.size())) {
            Stream.of(Holder.Kind.values())
                    .filter(kind -> holder.startsWith(kind.prefix()))
                    .forEach(kind -> holders.merge(kind, 1, Integer::sum));
        }
        LivePdf pdf = reply.get(1).isEmpty()
                ? null
                : new LivePdf(new DiameterIdentity(reply.get(1)), URI.create(reply.get(2)));
        return new Pin(new SubscriberId(reply.get(0)), pdf, holders);
    }

    private static Script script(String operation) {
        return Script.load(PinDirectory.class, "pins.lua", operation);
    }
}
