package org.imstier.policy.file;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.imstier.common.data.Lists;
import org.imstier.policy.decision.Arp;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.Qci;
import org.imstier.policy.decision.QosClass;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.decision.RuleOptions;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.operator.OperatorRule;
import org.imstier.policy.operator.RuleName;

/** Reads the operator's rules, which have the same fields in the policy file and over REST. */
public final class RuleReader {
    private static final List<String> NAMES =
            List.of("name", "qci", "arp", "rate", "guaranteed-rate", "filters", "gate", "rating-group", "precedence");
    private static final long MAX_RATING_GROUP = 0xFFFF_FFFFL;

    /** The last four are the values of Flow-Status, as REST shows them. */
    private enum Gate {
        OPEN(FlowStatus.ENABLED),
        CLOSED(FlowStatus.DISABLED),
        UPLINK(FlowStatus.ENABLED_UPLINK),
        DOWNLINK(FlowStatus.ENABLED_DOWNLINK),
        ENABLED(FlowStatus.ENABLED),
        DISABLED(FlowStatus.DISABLED),
        ENABLED_UPLINK(FlowStatus.ENABLED_UPLINK),
        ENABLED_DOWNLINK(FlowStatus.ENABLED_DOWNLINK);

        private final FlowStatus status;

        Gate(FlowStatus status) {
            this.status = status;
        }
    }

    private RuleReader() {}

    /**
     * @param fields maps, lists and single values, as a JSON reader gives them
     * @throws PolicyFileException that names the field
     */
    public static OperatorRule read(RuleName name, Map<?, ?> fields) {
        Setting rule = new Setting("", Nodes.of(fields));
        Setting.Section section = rule.section(NAMES);
        if (!section.get("name", name, value -> value.as(RuleName::new)).equals(name)) {
            throw rule.wrong("name: it differs from the name in the path");
        }
        return read(name, rule, section);
    }

    /** A rule takes the place of an earlier profile's that has its name, and the others stay. */
    static List<OperatorRule> amend(List<OperatorRule> base, Setting list) {
        List<Setting> items = list.items();
        if (items.size() > OperatorRule.MAX_RULES) {
            throw list.wrong("a list has at most " + OperatorRule.MAX_RULES + " rules");
        }
        List<OperatorRule> rules = base;
        Set<RuleName> seen = new HashSet<>();
        for (Setting item : items) {
            Setting.Section section = item.section(NAMES);
            RuleName name =
                    required(item, section, "name", "every rule has one").as(RuleName::new);
            if (!seen.add(name)) {
                throw item.wrong("two rules are named '" + name + "'");
            }
            rules = Lists.put(rules, read(name, item, section), OperatorRule::name);
        }
        return rules;
    }

    private static OperatorRule read(RuleName name, Setting rule, Setting.Section section) {
        if (section.settings().keySet().stream().allMatch("name"::equals)) {
            return new OperatorRule(name, null);
        }
        String unlessPredefined = "only a predefined rule, which has nothing but its name, does without";
        AuthorizedQos qos = qos(rule, section, required(rule, section, "qci", unlessPredefined));
        AuthorizedFlow flow = new AuthorizedFlow(
                qos,
                section.get("gate", FlowStatus.ENABLED, value -> value.asOneOf(Gate.class).status),
                FilterReader.read(required(rule, section, "filters", unlessPredefined)));
        RuleOptions options = new RuleOptions(
                section.getOrNull("guaranteed-rate", null, value -> guaranteedRate(value, qos)),
                section.getOrNull("rating-group", null, value -> value.as(RuleReader::ratingGroup)),
                section.getOrNull("precedence", null, value -> value.asNumber(number -> number)));
        return new OperatorRule(name, new Rule(name.value(), flow, options));
    }

    private static AuthorizedQos qos(Setting rule, Setting.Section section, Setting given) {
        Qci qci = given.asNumber(Qci::new);
        if (!qci.canBe(true) && !qci.canBe(false)) {
            throw given.wrong(qci + " is neither a QCI of TS 23.203 nor an operator's own, which is from 128 to 254");
        }
        boolean guaranteed = qci.canBe(true) && (!qci.canBe(false) || section.has("guaranteed-rate"));
        return new AuthorizedQos(
                QosClass.ofQci(qci.value()).orElse(guaranteed ? QosClass.STREAMING : QosClass.BACKGROUND),
                guaranteed
                        ? reservedRate(required(rule, section, "rate", "QCI " + qci + " reserves one"))
                        : section.get("rate", Bitrate.UNLIMITED, RuleReader::rate),
                qci,
                section.get("arp", Arp.of(Arp.LOWEST), value -> ProfileReader.arp(value, Arp.of(Arp.LOWEST))));
    }

    private static Bitrate rate(Setting setting) {
        Bitrate rate = ProfileReader.rate(setting, Bitrate.UNLIMITED);
        if (Math.min(rate.uplink(), rate.downlink()) == 0) {
            throw setting.wrong("some gateways take 0 as no limit; to stop packets, close the gate");
        }
        return rate;
    }

    private static Bitrate reservedRate(Setting setting) {
        Bitrate rate = rate(setting);
        if (Math.max(rate.uplink(), rate.downlink()) == Bitrate.MAX) {
            throw setting.wrong("this QCI reserves the rate, so each direction needs a limit");
        }
        return rate;
    }

    private static Bitrate guaranteedRate(Setting setting, AuthorizedQos qos) {
        if (!qos.qosClass().hasGuaranteedRate()) {
            throw setting.wrong("QCI " + qos.qci() + " has no guaranteed rate");
        }
        Bitrate guaranteed = ProfileReader.rate(setting, qos.rate());
        if (guaranteed.exceeds(qos.rate())) {
            throw setting.wrong(guaranteed + " is above the rule's rate of " + qos.rate());
        }
        return guaranteed;
    }

    private static long ratingGroup(String text) {
        checkArgument(
                text.matches("[0-9]{1,10}") && Long.parseLong(text) <= MAX_RATING_GROUP,
                "'%s' is not a whole number up to %s",
                text,
                MAX_RATING_GROUP);
        return Long.parseLong(text);
    }

    private static Setting required(Setting rule, Setting.Section section, String name, String reason) {
        Setting setting = section.settings().get(name);
        if (setting == null) {
            throw rule.wrong(name + " is missing: " + reason);
        }
        return setting;
    }
}
