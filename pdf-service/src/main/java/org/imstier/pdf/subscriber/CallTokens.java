package org.imstier.pdf.subscriber;

import java.security.MessageDigest;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.imstier.common.data.Lists;
import org.imstier.common.data.Octets;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.SessionId;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.token.TokenId;

/** Ties the tokens that UEs present, and that operators revoke, to a subscriber's calls. */
public final class CallTokens {
    private CallTokens() {}

    /** What the subscriber's record is found by. */
    public static List<String> idsOf(Subscriber subscriber) {
        return good(subscriber).stream()
                .map(session -> session.presentedAs().toString())
                .distinct()
                .toList();
    }

    /** Takes the flows of the chosen calls off every context, for good, and has their AFs told. */
    public static Subscriber revoking(Subscriber subscriber, Predicate<AfSession> chosen, Instant now) {
        Subscriber revoked = subscriber;
        for (AfSession session : Lists.without(good(subscriber), chosen.negate())) {
            List<FlowId> flows = List.copyOf(session.flows().keySet());
            revoked = revoked.mapGatewaySessions(
                            gateway -> gateway.mapContexts(context -> context.without(session, flows)))
                    .with(session.with(session.allowance().revoking()).released(flows, ReleaseCause.NORMAL, true, now));
        }
        return revoked;
    }

    /** The flows that the subscriber has put on a group's context in one of its gateway sessions. */
    public static List<Rule> sharedWith(Subscriber subscriber, SessionId gateway, TokenId group) {
        Predicate<BoundCall> ofTheGroup = call -> subscriber.afSessions().stream()
                .anyMatch(session -> session.tokenId().equals(call.call())
                        && session.presentedAs().equals(group));
        return subscriber.gatewaySession(gateway).stream()
                .flatMap(session -> session.contexts().stream())
                .filter(context ->
                        context.basis().isTokens() && context.calls().stream().anyMatch(ofTheGroup))
                .flatMap(context -> context.decision().rules().stream())
                .toList();
    }

    /**
     * The call that a token stands for. A call's own token is good for as long as the call, whatever has become of its
     * key. A group's token from anywhere else stands for the UE's own call with that group, and so for nothing if it
     * has none.
     */
    static TokenId callOf(Subscriber subscriber, Octets presented, Function<Octets, TokenId> verifier) {
        List<AfSession> newestFirst = Lists.reversed(good(subscriber));
        return Lists.find(
                        newestFirst,
                        session -> MessageDigest.isEqual(session.token().toByteArray(), presented.toByteArray()))
                .map(AfSession::tokenId)
                .orElseGet(() -> {
                    TokenId id = verifier.apply(presented);
                    return Lists.find(
                                    newestFirst,
                                    session -> session.presentedAs().equals(id))
                            .map(AfSession::tokenId)
                            .orElse(id);
                });
    }

    private static List<AfSession> good(Subscriber subscriber) {
        return Lists.without(
                subscriber.afSessions(), session -> session.allowance().isRevoked());
    }
}
