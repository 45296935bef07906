package org.imstier.pdf.subscriber;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.imstier.common.data.Lists;
import org.imstier.common.id.UeAddress;
import org.imstier.policy.token.TokenId;

/** Finds the calls that an event has left without a bearer (TS 29.209 5.1.7). */
final class BearerLoss {
    private BearerLoss() {}

    /**
     * A call is lost with the last context that it was on, and with its UE's address even if it was on none. One that
     * the UE takes off a context which stays is not: that is the UE's own choice.
     */
    static Predicate<AfSession> between(List<GatewaySession> before, List<GatewaySession> after) {
        Set<TokenId> orphans = new HashSet<>();
        Set<UeAddress> released = new HashSet<>();
        for (GatewaySession old : before) {
            Optional<GatewaySession> current =
                    Lists.find(after, session -> session.id().equals(old.id()));
            old.contexts().stream()
                    .filter(context -> current.flatMap(session -> session.context(context.bearer()))
                            .isEmpty())
                    .flatMap(BearerLoss::callsOn)
                    .forEach(orphans::add);
            released.add(old.address());
        }
        for (GatewaySession session : after) {
            session.contexts().stream().flatMap(BearerLoss::callsOn).forEach(orphans::remove);
            released.remove(session.address());
        }
        return call -> orphans.contains(call.tokenId()) || released.contains(call.address());
    }

    private static Stream<TokenId> callsOn(Context context) {
        return context.calls().stream().map(BoundCall::call);
    }
}
