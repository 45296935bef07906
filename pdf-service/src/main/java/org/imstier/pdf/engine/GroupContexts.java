package org.imstier.pdf.engine;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.common.id.SessionId;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.BearerId;
import org.imstier.diameter.gx.GroupRequest;
import org.imstier.pdf.subscriber.CallTokens;
import org.imstier.pdf.subscriber.GroupContext;
import org.imstier.pdf.subscriber.Subscriber;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.token.TokenId;
import org.imstier.service.token.Group;
import org.imstier.service.token.Groups;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinDirectory;

/**
 * Decides for the groups that are pinned to this PDF. Each member's own PDF has authorized its flows, and this one
 * reads them from the members' records.
 */
public final class GroupContexts {
    private final Subscribers subscribers;
    private final PinDirectory pins;
    private final Groups groups;

    public GroupContexts(Subscribers subscribers, PinDirectory pins, Groups groups) {
        this.subscribers = subscribers;
        this.pins = pins;
        this.groups = groups;
    }

    public CompletableFuture<BearerDecision> decide(GroupRequest request, Origin gateway) {
        Holder holder = Holder.gatewaySession(request.session());
        CompletableFuture<List<Rule>> rules = Futures.all(request.members().stream()
                        .map(member -> rulesOf(member, request.group()))
                        .toList())
                .thenApply(shares -> shares.stream().flatMap(List::stream).toList());
        return groups.byId(request.group())
                .thenCompose(group -> rules.thenCompose(all -> subscribers.update(
                                holder,
                                subscriber -> subscriber.with(subscriber
                                        .groupContext(request.session())
                                        .orElse(new GroupContext(
                                                request.session(),
                                                gateway,
                                                request.apn(),
                                                Decision.aggregate(0, List.of())))
                                        .deciding(all, group.map(Group::ceiling).orElse(Bitrate.UNLIMITED)))))
                        .thenCompose(
                                written -> nameThePin(holder, request, group).thenApply(named -> written)))
                .thenApply(written -> new BearerDecision(
                        new BearerId(Octets.fromHex(request.group().toString())),
                        BearerDecision.Action.ENFORCE,
                        written.groupContext(request.session()).orElseThrow().decision(),
                        List.of()));
    }

    public CompletableFuture<Subscriber> close(SessionId session) {
        return subscribers.update(
                Holder.gatewaySession(session), subscriber -> subscriber.withoutGroupContext(session));
    }

    private CompletableFuture<List<Rule>> rulesOf(SessionId member, TokenId group) {
        return pins.find(Holder.gatewaySession(member))
                .thenCompose(pin ->
                        pin.map(found -> subscribers.read(found.subscriber())).orElse(completedFuture(Subscriber.NONE)))
                .thenApply(subscriber -> CallTokens.sharedWith(subscriber, member, group));
    }

    /** The gateway knows the group only by its id. Operators look for it by its URI. */
    private CompletableFuture<?> nameThePin(Holder holder, GroupRequest request, Optional<Group> group) {
        return pins.claim(
                holder,
                Stream.concat(Stream.of(request.alias()), group.map(Group::uri).stream())
                        .toList());
    }
}
