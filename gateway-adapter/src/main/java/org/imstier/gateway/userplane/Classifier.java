package org.imstier.gateway.userplane;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.imstier.gateway.context.Membership;
import org.imstier.gateway.context.PdnConnection;
import org.imstier.gateway.context.PdpContext;
import org.imstier.gtp.ip.FilterMatch;
import org.imstier.gtp.ip.IpPacket;
import org.imstier.gtp.tft.PacketFilter;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowDescription;
import org.jspecify.annotations.Nullable;

/**
 * Finds a packet's context and flow by the filters and gates of its UE's connection (TS 29.207 4.3.1.3, TS 23.060 9.3).
 */
final class Classifier {
    private Classifier() {}

    /**
     * @param context the one that it travels on, or is counted against
     * @param rule its flow, on an authorized context
     */
    record Verdict(
            PdpContext context,
            @Nullable Rule rule,
            @Nullable DropReason drop) {
        static Verdict pass(PdpContext context) {
            return new Verdict(context, null, null);
        }

        static Verdict drop(PdpContext context, DropReason reason) {
            return new Verdict(context, null, reason);
        }
    }

    /** An authorized context takes only its open flows. No other takes a flow that has a context of its own. */
    static Verdict uplink(PdnConnection connection, PdpContext context, IpPacket packet) {
        Membership membership = context.membership();
        if (membership == null
                ? connection.access().find(packet.source()).isEmpty()
                : !membership.has(packet.source())) {
            return Verdict.drop(context, DropReason.FOREIGN_SOURCE);
        }
        if (context.decision() != null) {
            return byFlows(List.of(context), packet, Direction.UPLINK)
                    .orElseGet(() -> Verdict.drop(context, DropReason.NOT_AUTHORIZED));
        }
        Verdict claimed =
                byFlows(connection.contexts(), packet, Direction.UPLINK).orElse(null);
        return claimed == null
                ? Verdict.pass(context)
                : Verdict.drop(context, requireNonNullElse(claimed.drop(), DropReason.WRONG_CONTEXT));
    }

    /**
     * In order: the flows and filters of primary and secondary contexts, the common contexts, the context without a
     * TFT. A packet whose gate is closed is dropped, wherever that gate is.
     */
    static Verdict downlink(PdnConnection connection, IpPacket packet) {
        List<PdpContext> contexts = connection.contexts();
        if (contexts.size() == 1 && contexts.get(0).isDefault()) {
            return Verdict.pass(contexts.get(0));
        }
        Predicate<PdpContext> dedicated = context -> context.membership() == null;
        Predicate<PdpContext> common =
                context -> context.membership() != null && context.membership().has(packet.destination());
        Optional<Verdict> authorized = byFlows(contexts, packet, Direction.DOWNLINK);
        return authorized
                .filter(verdict -> verdict.drop() != null || dedicated.test(verdict.context()))
                .or(() -> byFilters(contexts, packet, dedicated))
                .or(() -> authorized)
                .or(() -> byFilters(contexts, packet, common))
                .or(() -> withoutTft(contexts, common))
                .or(() -> withoutTft(contexts, dedicated))
                .orElseGet(() -> Verdict.drop(contexts.get(0), DropReason.NO_CONTEXT));
    }

    /** An open gate wins over a closed one that has the same filter. */
    private static Optional<Verdict> byFlows(List<PdpContext> contexts, IpPacket packet, Direction direction) {
        Verdict closed = null;
        for (PdpContext context : contexts) {
            Decision decision = context.decision();
            for (Rule rule : decision == null ? List.<Rule>of() : decision.rules()) {
                if (matches(rule, direction, packet)) {
                    if (rule.flow().gate().enables(direction)) {
                        return Optional.of(new Verdict(context, rule, null));
                    }
                    closed = Verdict.drop(context, DropReason.GATE_CLOSED);
                }
            }
        }
        return Optional.ofNullable(closed);
    }

    /** The lowest precedence wins, and of two that are equal the newer context's. */
    private static Optional<Verdict> byFilters(
            List<PdpContext> contexts, IpPacket packet, Predicate<PdpContext> eligible) {
        PdpContext best = null;
        int lowest = Integer.MAX_VALUE;
        for (PdpContext context : contexts) {
            boolean counts = context.decision() == null && eligible.test(context);
            for (PacketFilter filter : counts ? context.filters() : List.<PacketFilter>of()) {
                if (filter.precedence() <= lowest && FilterMatch.downlink(filter, packet)) {
                    best = context;
                    lowest = filter.precedence();
                }
            }
        }
        return Optional.ofNullable(best).map(Verdict::pass);
    }

    private static Optional<Verdict> withoutTft(List<PdpContext> contexts, Predicate<PdpContext> eligible) {
        for (PdpContext context : contexts) {
            if (context.decision() == null && context.filters().isEmpty() && eligible.test(context)) {
                return Optional.of(Verdict.pass(context));
            }
        }
        return Optional.empty();
    }

    private static boolean matches(Rule rule, Direction direction, IpPacket packet) {
        for (FlowDescription filter : rule.flow().filters()) {
            if (filter.direction() == direction && matches(filter, packet)) {
                return true;
            }
        }
        return false;
    }

    private static boolean matches(FlowDescription filter, IpPacket packet) {
        return (filter.protocol() == null || filter.protocol() == packet.protocol())
                && filter.source().matches(packet.source(), packet.transport().sourcePort())
                && filter.destination()
                        .matches(packet.destination(), packet.transport().destinationPort());
    }
}
