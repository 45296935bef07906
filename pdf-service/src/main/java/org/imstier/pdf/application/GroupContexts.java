package org.imstier.pdf.application;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.data.Octets;
import org.imstier.common.id.Apn;
import org.imstier.common.id.PublicIdentity;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.application.port.GroupDirectory;
import org.imstier.pdf.application.port.Pins;
import org.imstier.pdf.application.port.Transition;
import org.imstier.pdf.domain.BearerIdentifier;
import org.imstier.pdf.domain.PeerName;
import org.imstier.pdf.domain.af.CallGroup;
import org.imstier.pdf.domain.binding.CallTokens;
import org.imstier.pdf.domain.session.BearerAuthorization;
import org.imstier.pdf.domain.session.GroupContext;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.token.TokenId;
import org.imstier.store.pin.Holder;
import org.imstier.store.pin.PinRequest;

/**
 * Decides for the groups that are pinned to this PDF. Each member's own PDF has authorized its flows, and this one
 * reads them from the members' records.
 */
public record GroupContexts(Subscribers subscribers, Pins pins, GroupDirectory groups) {

    /**
     * A gateway's request for the decision of a common context.
     *
     * @param pinnedAs the name under which the gateway has had the group pinned
     * @param members the gateway sessions of those who have joined
     */
    public record Joined(
            SessionId session,
            PeerName gateway,
            Apn apn,
            TokenId group,
            PublicIdentity pinnedAs,
            List<SessionId> members) {}

    public CompletableFuture<BearerAuthorization> decide(Joined request) {
        Holder holder = Holder.gatewaySession(request.session());
        CompletableFuture<List<Rule>> rules = Futures.all(request.members().stream()
                        .map(member -> rulesOf(member, request.group()))
                        .toList())
                .thenApply(shares -> shares.stream().flatMap(List::stream).toList());
        GroupContext fresh =
                new GroupContext(request.session(), request.gateway(), request.apn(), Decision.aggregate(0, List.of()));
        return groups.byId(request.group())
                .thenCompose(group -> {
                    Bitrate ceiling = group.map(CallGroup::ceiling).orElse(Bitrate.UNLIMITED);
                    // The gateway knows the group only by its id. Operators look for it by its URI.
                    PinRequest names = PinRequest.of(
                            holder,
                            Stream.concat(Stream.of(request.pinnedAs()), group.map(CallGroup::uri).stream())
                                    .toList());
                    return rules.thenCompose(all -> subscribers.update(
                                    holder,
                                    subscriber -> subscriber.with(subscriber
                                            .groupContext(fresh.id())
                                            .orElse(fresh)
                                            .deciding(all, ceiling))))
                            .thenCompose(stored -> pins.claim(names).thenApply(named -> stored.after()));
                })
                .thenApply(stored -> new BearerAuthorization(
                        new BearerIdentifier(Octets.fromHex(request.group().toString())),
                        BearerAuthorization.Action.ENFORCE,
                        stored.groupContext(request.session()).orElseThrow().decision(),
                        List.of()));
    }

    public CompletableFuture<Transition> close(SessionId session) {
        return subscribers.update(
                Holder.gatewaySession(session), subscriber -> subscriber.withoutGroupContext(session));
    }

    private CompletableFuture<List<Rule>> rulesOf(SessionId member, TokenId group) {
        return pins.find(Holder.gatewaySession(member))
                .thenCompose(pin ->
                        pin.map(found -> subscribers.read(found.subscriber())).orElse(completedFuture(Subscriber.NONE)))
                .thenApply(subscriber -> CallTokens.sharedWith(subscriber, member, group));
    }
}
