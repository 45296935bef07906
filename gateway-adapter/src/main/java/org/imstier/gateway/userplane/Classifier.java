package org.imstier.gateway.userplane;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.imstier.common.data.Lists;
import org.imstier.gtp.ip.FilterMatch;
import org.imstier.gtp.ip.IpPacket;
import org.imstier.gtp.tft.PacketFilter;
import org.imstier.policy.media.Direction;
import org.jspecify.annotations.Nullable;

/**
 * Finds a packet's context and flow by the filters and gates of its UE's connection (TS 29.207 4.3.1.3, TS 23.060 9.3).
 */
final class Classifier {
    private Classifier() {}

    /**
     * @param bearer the one that it travels on, or is counted against
     * @param gate the one that it has passed, on an authorized context
     */
    record Verdict(
            Bearer bearer, @Nullable Gate gate, @Nullable Drop drop) {
        static Verdict pass(Bearer bearer) {
            return new Verdict(bearer, null, null);
        }

        static Verdict drop(Bearer bearer, Drop reason) {
            return new Verdict(bearer, null, reason);
        }
    }

    /** An authorized context takes only its open flows. No other takes a flow that has a context of its own. */
    static Verdict uplink(List<Bearer> bearers, Bearer used, IpPacket packet) {
        if (!used.serves(packet.source())) {
            return Verdict.drop(used, Drop.FOREIGN_SOURCE);
        }
        if (used.isAuthorized()) {
            return byGates(List.of(used), packet, Direction.UPLINK)
                    .orElseGet(() -> Verdict.drop(used, Drop.NOT_AUTHORIZED));
        }
        Verdict claimed = byGates(bearers, packet, Direction.UPLINK).orElse(null);
        return claimed == null
                ? Verdict.pass(used)
                : Verdict.drop(used, requireNonNullElse(claimed.drop(), Drop.WRONG_CONTEXT));
    }

    /**
     * In order: the flows and filters of primary and secondary contexts, the common contexts, the context without a
     * TFT. A packet whose gate is closed is dropped, wherever that gate is.
     */
    static Verdict downlink(List<Bearer> bearers, IpPacket packet) {
        Predicate<Bearer> own = bearer -> bearer.common() == null;
        Predicate<Bearer> common = bearer -> bearer.common() != null && bearer.serves(packet.destination());
        Optional<Verdict> authorized = byGates(bearers, packet, Direction.DOWNLINK);
        return authorized
                .filter(verdict -> verdict.drop() != null || own.test(verdict.bearer()))
                .or(() -> byFilters(bearers, own, packet))
                .or(() -> authorized)
                .or(() -> byFilters(bearers, common, packet))
                .or(() -> withoutTft(bearers, common))
                .or(() -> withoutTft(bearers, own))
                .orElseGet(() -> Verdict.drop(bearers.get(0), Drop.NO_CONTEXT));
    }

    /** An open gate wins over a closed one that has the same filter. */
    private static Optional<Verdict> byGates(List<Bearer> bearers, IpPacket packet, Direction direction) {
        Verdict closed = null;
        for (Bearer bearer : bearers) {
            for (Gate gate : bearer.gates(direction)) {
                if (gate.matches(packet)) {
                    if (gate.isOpen()) {
                        return Optional.of(new Verdict(bearer, gate, null));
                    }
                    closed = Verdict.drop(bearer, Drop.GATE_CLOSED);
                }
            }
        }
        return Optional.ofNullable(closed);
    }

    /** The lowest precedence wins, and of two that are equal the newer context's. */
    private static Optional<Verdict> byFilters(List<Bearer> bearers, Predicate<Bearer> eligible, IpPacket packet) {
        Bearer best = null;
        int lowest = Integer.MAX_VALUE;
        for (Bearer bearer : bearers) {
            for (PacketFilter filter : bearer.filters()) {
                if (filter.precedence() <= lowest && eligible.test(bearer) && FilterMatch.downlink(filter, packet)) {
                    best = bearer;
                    lowest = filter.precedence();
                }
            }
        }
        return Optional.ofNullable(best).map(Verdict::pass);
    }

    private static Optional<Verdict> withoutTft(List<Bearer> bearers, Predicate<Bearer> eligible) {
        return Lists.find(bearers, bearer -> bearer.takesAnyFlow() && eligible.test(bearer))
                .map(Verdict::pass);
    }
}
