package org.imstier.store.pin;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Ints;
import java.net.URI;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Memo;
import org.imstier.common.id.DiameterIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.common.id.SubscriberAlias;
import org.imstier.common.id.UeAddress;
import org.imstier.store.redis.Operation;
import org.imstier.store.redis.Redis;
import org.imstier.store.redis.Reply;
import org.imstier.store.redis.Script;
import org.jspecify.annotations.Nullable;

/** Claims, finds and releases pins, each in one atomic step. */
public final class PinDirectory {

    private static final Script STEER = Directory.script("steer.lua");
    private static final Script HOLDERS = Directory.script("holders.lua");
    private static final Script ALIASES = Directory.script("aliases.lua");

    private static final Script SESSIONS = Directory.script("sessions.lua");

    private static final Memo<URI> URLS = new Memo<>(URI::create);
    private static final int PAGE = 200;

    private final Redis redis;

    private final SecureRandom random = new SecureRandom();

    /**
     * The outcome of a claim.
     *
     * @param isNewHolder false if the holder had the pin already
     * @param isReused whether the holder is a gateway session whose id is in use with other addresses, another IMSI or
     *     another APN. The pin and the names are then still the earlier session's
     */
    public record Claim(Pin pin, boolean isNewHolder, boolean isReused) {}

    public PinDirectory(Redis redis) {
        this.redis = redis;
    }

    /**
     * Adds a holder to the pin of the subscriber that {@code aliases} name. A subscriber without a pin gets the live
     * PDF that has the fewest for its weight. The aliases lead to the pin for as long as this holder lasts.
     */
    public CompletableFuture<Claim> claim(Holder holder, List<? extends SubscriberAlias> aliases) {
        return claim(PinRequest.of(holder, aliases)).thenApply(Optional::orElseThrow);
    }

    /** @return empty if the holder that {@link PinRequest#beside} names has gone */
    public CompletableFuture<Optional<Claim>> claim(PinRequest request) {
        return claim(request, request.options());
    }

    /**
     * Claims for a new gateway session that reuses an id, and finds the pin of its own UE. The request must have an
     * origin.
     */
    public CompletableFuture<Pin> claimAnew(PinRequest request) {
        checkArgument(request.origin() != null && request.beside() == null, "it is not a gateway session's claim");
        return claim(request, request.options().put("anew", true))
                .thenApply(claim -> claim.orElseThrow().pin());
    }

    /**
     * Fixes the pin that a holder will get, for a request that is still on its way to the PDF. The reservation counts
     * as no session, and ends with the claim or after {@code time}.
     */
    public CompletableFuture<Optional<Pin>> reserve(PinRequest request, Duration time) {
        return claim(request, request.options().put("reserve", time.toMillis()))
                .thenApply(claim -> claim.map(Claim::pin));
    }

    /** Whether a PDF can claim in the same atomic step as it writes, as {@link Fence.Claiming} needs. */
    public boolean canClaimInAWrite() {
        return redis.hasAtomicSequences();
    }

    /** Removes a holder, and the pin with its last one. */
    public CompletableFuture<Void> release(Holder holder) {
        return perform("release", holder.stored()).thenAccept(reply -> {});
    }

    public CompletableFuture<Optional<Pin>> find(Holder holder) {
        return findFirst(holder.stored());
    }

    public CompletableFuture<Optional<Pin>> find(SubscriberId subscriber) {
        return findFirst("id:" + subscriber.value());
    }

    /** The pin of the first alias that has one. */
    public CompletableFuture<Optional<Pin>> find(List<SubscriberAlias> aliases) {
        return findFirst(keysOf(aliases));
    }

    /** Moves a UE's pin to a live PDF, unless the UE has an AF session. Its tokens and contexts stay good. */
    public CompletableFuture<Steering> steer(UeAddress ue, DiameterIdentity pdf) {
        return run(STEER, AliasKeys.of(ue), pdf.name()).thenApply(reply -> Steering.valueOf(reply.get(0)));
    }

    /** The holders of one kind that gave this alias, whichever pins they hold. */
    public CompletableFuture<List<Holder>> holders(SubscriberAlias alias, Holder.Kind kind) {
        return run(HOLDERS, AliasKeys.of(alias), kind.prefix())
                .thenApply(ids -> ids.stream().map(id -> new Holder(kind, id)).toList());
    }

    /** The gateway sessions that have any of these addresses, in any pool. For each address the newest come last. */
    public CompletableFuture<List<Attachment>> attachments(List<UeAddress> addresses) {
        return perform("attachments", keysOf(addresses))
                .thenApply(reply -> Script.rows(reply, Attachment.FIELDS, Attachment::read));
    }

    /** Sessions of one kind whose ids begin with {@code prefix}, in the order of their ids, from after {@code last}. */
    public CompletableFuture<List<PinnedSession>> sessions(
            Holder.Kind kind, String prefix, @Nullable SessionId last, int count) {
        String all = kind.prefix() + prefix;
        String from = last != null && last.value().startsWith(prefix) ? "(" + kind.prefix() + last.value() : "[" + all;
        String beyond = all.substring(0, all.length() - 1) + (char) (all.charAt(all.length() - 1) + 1);
        return run(SESSIONS, from, "(" + beyond, Integer.toString(count))
                .thenApply(reply -> Script.rows(
                        reply,
                        3,
                        row -> new PinnedSession(
                                new SessionId(row.get(0).substring(kind.prefix().length())),
                                Directory.parse(row.get(1), DiameterIdentity::new),
                                aliasesIn(Splitter.on(' ').omitEmptyStrings().splitToList(row.get(2))))));
    }

    /** Every AF and gateway session whose id begins with {@code prefix}, read a page at a time. */
    public CompletableFuture<List<Holder>> sessionHolders(String prefix) {
        List<Holder> found = new ArrayList<>();
        var kinds = List.of(Holder.Kind.GATEWAY_SESSION, Holder.Kind.AF_SESSION, Holder.Kind.SIGNALLING_SESSION);
        return Futures.inSequence(kinds, kind -> collect(kind, prefix, null, found))
                .thenApply(all -> found);
    }

    /** Every alias of the pin of the first alias that has one. */
    public CompletableFuture<List<SubscriberAlias>> aliasesOf(List<SubscriberAlias> aliases) {
        return aliasesOfFirst(keysOf(aliases));
    }

    public CompletableFuture<List<SubscriberAlias>> aliasesOf(Holder holder) {
        return aliasesOfFirst(holder.stored());
    }

    /** Whether the address that a holder gave has since gone to another subscriber. */
    public CompletableFuture<Boolean> isDisplaced(Holder holder, UeAddress address) {
        return perform("displaced", holder.stored(), AliasKeys.of(address)).thenApply(reply -> !reply.isEmpty());
    }

    private CompletableFuture<Void> collect(
            Holder.Kind kind, String prefix, @Nullable SessionId last, List<Holder> found) {
        return sessions(kind, prefix, last, PAGE).thenCompose(page -> {
            page.forEach(session -> found.add(new Holder(kind, session.id().value())));
            return page.size() < PAGE
                    ? Futures.done()
                    : collect(kind, prefix, page.get(PAGE - 1).id(), found);
        });
    }

    private CompletableFuture<Optional<Claim>> claim(PinRequest request, ImmutableMap.Builder<String, Object> options) {
        Operation claim = Directory.operation(
                "claim",
                SubscriberId.random(random).value(),
                request.holder().stored(),
                options.buildOrThrow(),
                AliasKeys.of(request.aliases()));
        return redis.performDurably(List.of(claim))
                .thenApply(Reply::strings)
                .thenApply(reply -> reply.isEmpty()
                        ? Optional.empty()
                        : Optional.of(new Claim(
                                pin(reply.subList(1, reply.size())),
                                reply.get(0).equals("new"),
                                reply.get(0).equals("reused"))));
    }

    private CompletableFuture<Optional<Pin>> findFirst(String... names) {
        return perform("find", names).thenApply(reply -> reply.isEmpty() ? Optional.empty() : Optional.of(pin(reply)));
    }

    private CompletableFuture<List<SubscriberAlias>> aliasesOfFirst(String... names) {
        return run(ALIASES, names).thenApply(PinDirectory::aliasesIn);
    }

    private static List<SubscriberAlias> aliasesIn(List<String> keys) {
        return keys.stream().map(AliasKeys::parse).toList();
    }

    private CompletableFuture<List<String>> perform(String function, String... arguments) {
        return redis.perform(Directory.operation(function, (Object[]) arguments))
                .thenApply(Reply::strings);
    }

    private CompletableFuture<List<String>> run(Script script, String... arguments) {
        return redis.run(script, Directory.KEYS, arguments);
    }

    private static String[] keysOf(List<? extends SubscriberAlias> aliases) {
        return AliasKeys.of(aliases).toArray(new String[0]);
    }

    /** Reads what {@code describe} in pins.lua returns. */
    private static Pin pin(List<String> reply) {
        Map<Holder.Kind, Integer> holders = new EnumMap<>(Holder.Kind.class);
        for (String holder : reply.subList(4, reply.size())) {
            for (Holder.Kind kind : Holder.Kind.values()) {
                if (holder.startsWith(kind.prefix())) {
                    holders.merge(kind, 1, Integer::sum);
                }
            }
        }
        LivePdf pdf = Directory.parse(
                reply.get(1),
                name -> new LivePdf(new DiameterIdentity(name), URLS.apply(reply.get(2)), Ints.tryParse(reply.get(3))));
        return new Pin(new SubscriberId(reply.get(0)), pdf, holders);
    }
}
