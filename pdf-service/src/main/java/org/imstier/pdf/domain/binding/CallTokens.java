package org.imstier.pdf.domain.binding;

import static com.google.common.collect.Iterables.tryFind;
import static com.google.common.collect.Lists.reverse;
import static com.google.common.collect.Lists.transform;

import com.google.common.collect.ImmutableSet;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.imstier.common.data.Octets;
import org.imstier.common.id.FlowId;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.pdf.domain.af.ReleaseCause;
import org.imstier.pdf.domain.session.BoundCall;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.token.TokenId;

/** Ties the tokens that UEs present, and that operators revoke, to a subscriber's calls. */
public final class CallTokens {
    private CallTokens() {}

    /** The ids in the subscriber's valid tokens, by which a revocation finds its record. */
    public static List<String> idsOf(Subscriber subscriber) {
        return ImmutableSet.copyOf(transform(
                        valid(subscriber), session -> session.presentedAs().toString()))
                .asList();
    }

    /** Takes the flows of the chosen calls off every context, for good, and has their AFs told. */
    public static Subscriber revoke(Subscriber subscriber, Predicate<AfSession> chosen, Instant now) {
        Subscriber revoked = subscriber;
        for (AfSession session : valid(subscriber).stream().filter(chosen).toList()) {
            List<FlowId> flows = List.copyOf(session.flows().keySet());
            revoked = revoked.mapGatewaySessions(
                            gateway -> gateway.mapContexts(context -> context.without(session, flows)))
                    .with(session.with(session.granted().revoke()).released(flows, ReleaseCause.NORMAL, true, now));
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
                        context.binding().isTokens() && context.calls().stream().anyMatch(ofTheGroup))
                .flatMap(context -> context.decision().rules().stream())
                .toList();
    }

    /**
     * The call that a token stands for. A call's own token is good for as long as the call, whatever has become of its
     * key. A group's token from anywhere else stands for the UE's own call with that group, and so for nothing if it
     * has none.
     */
    public static TokenId callOf(Subscriber subscriber, Octets presented, TokenAuthority tokens) {
        List<AfSession> newestFirst = reverse(valid(subscriber));
        return tryFind(
                        newestFirst,
                        session -> MessageDigest.isEqual(session.token().toByteArray(), presented.toByteArray()))
                .toJavaUtil()
                .map(AfSession::tokenId)
                .orElseGet(() -> {
                    TokenId id = tokens.verify(presented);
                    return tryFind(newestFirst, session -> session.presentedAs().equals(id))
                            .toJavaUtil()
                            .map(AfSession::tokenId)
                            .orElse(id);
                });
    }

    private static List<AfSession> valid(Subscriber subscriber) {
        List<AfSession> valid = new ArrayList<>(subscriber.afSessions());
        valid.removeIf(session -> session.granted().isRevoked());
        return valid;
    }
}
