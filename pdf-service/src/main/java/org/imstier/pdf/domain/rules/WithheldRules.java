package org.imstier.pdf.domain.rules;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.imstier.pdf.domain.af.AfSession;
import org.imstier.policy.decision.Arp;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.gateway.BearerPerRule;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.MediaComponent;

/** Finds the rules that a gateway which makes a bearer of each rule is not sent for now. */
public final class WithheldRules {
    /** Why a rule is not sent. */
    public enum Cause {
        /** The rule would give the UE a bearer for half of the call. A version that the gateway has already stays. */
        ONE_DIRECTION("no filter is known for one of its directions yet"),
        /** The rule is too large. A version that the gateway has already stays. */
        TOO_MANY_FILTERS("it has more filters than the gateway takes for one bearer"),
        NO_BEARER_LEFT("the gateway has no dedicated bearer left in this session");

        private final String reason;

        Cause(String reason) {
            this.reason = reason;
        }

        public String reason() {
            return reason;
        }
    }

    private WithheldRules() {}

    /**
     * @param wanted the flows of each rule that the gateway is to have, by the names under which the causes are given
     */
    public static Map<String, Cause> of(
            Map<String, List<Rule>> wanted,
            List<Rule> callFlows,
            List<AfSession> calls,
            DedicatedBearers bearers,
            BearerPerRule limits) {
        Set<String> halfKnown = halfKnownComponents(callFlows, calls);
        Map<String, Cause> withheld = new HashMap<>();
        List<Rule> holding = new ArrayList<>();
        List<Rule> asking = new ArrayList<>();
        Maps.filterValues(wanted, flows -> !flows.isEmpty()).forEach((name, flows) -> {
            Rule rule = RuleTable.combined(name, flows);
            if (rule.options() == null
                    && halfKnown.contains(RuleNames.ofComponent(flows.get(0).name()))) {
                withheld.put(name, Cause.ONE_DIRECTION);
            } else if (rule.flow().filters().size() > limits.maxFilters()) {
                withheld.put(name, Cause.TOO_MANY_FILTERS);
            }
            if (bearers.latestOf(name).isPresent()) {
                holding.add(rule);
            } else if (!withheld.containsKey(name)) {
                asking.add(rule);
            }
        });
        outranked(holding, asking, limits.maxBearers())
                .forEach(rule -> withheld.put(rule.name(), Cause.NO_BEARER_LEFT));
        return withheld;
    }

    /**
     * The rules that get no bearer. Free bearers go by priority, and a rule takes another's only by pre-emption (TS
     * 23.203 6.1.7.3).
     */
    private static List<Rule> outranked(List<Rule> holding, List<Rule> asking, int maxBearers) {
        Comparator<Rule> byLevel = Comparator.comparingInt(rule -> arpOf(rule).level());
        List<Rule> served = new ArrayList<>(holding);
        List<Rule> unserved = new ArrayList<>();
        for (Rule rule : asking.stream().sorted(byLevel).toList()) {
            served.add(rule);
            if (served.size() > maxBearers) {
                Rule loser = served.stream()
                        .filter(other -> arpOf(rule).mayPreempt()
                                && arpOf(other).preemptable()
                                && byLevel.compare(other, rule) > 0)
                        .max(byLevel)
                        .orElse(rule);
                served.remove(loser);
                unserved.add(loser);
            }
        }
        return unserved;
    }

    private static Arp arpOf(Rule rule) {
        return requireNonNullElse(rule.flow().qos().arp(), Arp.of(Arp.LOWEST));
    }

    private static Set<String> halfKnownComponents(List<Rule> callFlows, List<AfSession> calls) {
        Map<String, Set<Direction>> filtered = new HashMap<>();
        for (Rule flow : callFlows) {
            Set<Direction> directions = filtered.computeIfAbsent(
                    RuleNames.ofComponent(flow.name()), name -> EnumSet.noneOf(Direction.class));
            flow.flow().filters().forEach(filter -> directions.add(filter.direction()));
        }
        Set<String> halfKnown = new HashSet<>();
        for (AfSession call : calls) {
            for (MediaComponent component : call.service().components()) {
                String name = RuleNames.of(call.tokenId(), component.number());
                Set<Direction> known = filtered.getOrDefault(name, Set.of());
                if (Stream.of(Direction.values())
                        .anyMatch(way -> !known.contains(way) && component.expectsPackets(way))) {
                    halfKnown.add(name);
                }
            }
        }
        return halfKnown;
    }
}
