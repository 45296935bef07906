package org.imstier.policy.file;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.imstier.policy.decision.Arp;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.MediaRule;
import org.imstier.policy.decision.Qci;
import org.imstier.policy.decision.QosClass;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.operator.Connectivity;
import org.imstier.policy.operator.DefaultBearer;
import org.imstier.policy.operator.Profile;

/** Reads the settings that the top of the file and each profile can have. What is not given keeps its value. */
final class ProfileReader {
    static final List<String> NAMES =
            List.of("media", "above-ceiling", "classes", "emergency", "limits", "revocation", "gateway", "rules");

    private ProfileReader() {}

    static Profile amend(Profile base, Setting.Section section) {
        return new Profile(
                section.get("media", base.media(), media -> media(media, base)),
                section.get("above-ceiling", base.aboveCeiling(), value -> value.asOneOf(Profile.AboveCeiling.class)),
                section.get("classes", base.classes(), classes -> classes(classes, base)),
                section.get("emergency", base.emergency(), emergency -> emergency(emergency, base.emergency())),
                section.get("limits", base.limits(), limits -> limits(limits, base.limits())),
                section.get("revocation", base.revocation(), revocation -> revocation(revocation, base.revocation())),
                section.get("gateway", base.connectivity(), gateway -> connectivity(gateway, base.connectivity())),
                section.get("rules", base.rules(), rules -> RuleReader.amend(base.rules(), rules)));
    }

    private static Map<MediaType, MediaRule> media(Setting setting, Profile base) {
        Setting.Section section = setting.section(namesOf(MediaType.class));
        return Maps.toMap(List.of(MediaType.values()), type -> {
            MediaRule old = base.ruleFor(type);
            return section.get(Setting.nameOf(type), old, value -> mediaRule(value, old));
        });
    }

    private static MediaRule mediaRule(Setting setting, MediaRule base) {
        Setting.Section section = setting.section("default", "ceiling", "class");
        return new MediaRule(
                section.get("default", base.defaultRate(), value -> defaultRate(value, base.defaultRate())),
                section.get("ceiling", base.ceiling(), value -> rate(value, base.ceiling())),
                section.getOrNull("class", base.qosClass(), value -> value.asOneOf(QosClass.class)));
    }

    private static Map<QosClass, Profile.ClassRule> classes(Setting setting, Profile base) {
        Setting.Section section = setting.section(namesOf(QosClass.class));
        return Maps.toMap(List.of(QosClass.values()), qosClass -> {
            Profile.ClassRule old = base.ruleFor(qosClass);
            return section.get(
                    Setting.nameOf(qosClass), old, value -> classRule(value, qosClass.hasGuaranteedRate(), old));
        });
    }

    private static Profile.ClassRule classRule(Setting setting, boolean guaranteed, Profile.ClassRule base) {
        Setting.Section section = setting.section("qci", "arp");
        return new Profile.ClassRule(
                section.get("qci", base.qci(), value -> qci(value, guaranteed)),
                section.get("arp", base.arp(), value -> arp(value, base.arp())));
    }

    private static Profile.Emergency emergency(Setting setting, Profile.Emergency base) {
        Setting.Section section = setting.section("arp", "always");
        return new Profile.Emergency(
                section.get("arp", base.arp(), value -> arp(value, base.arp())),
                section.get("always", base.always(), Setting::asFlag));
    }

    private static Profile.Limits limits(Setting setting, Profile.Limits base) {
        Setting.Section section = setting.section("sessions", "guaranteed-rate");
        return new Profile.Limits(
                section.get("sessions", base.sessions(), ProfileReader::count),
                section.get("guaranteed-rate", base.guaranteedRate(), value -> rate(value, base.guaranteedRate())));
    }

    private static Profile.Revocation revocation(Setting setting, Profile.Revocation base) {
        Setting.Section section = setting.section("after-session-end", "after-media-removal");
        return new Profile.Revocation(
                section.get("after-session-end", base.afterSessionEnd(), value -> value.as(Quantities::time)),
                section.get("after-media-removal", base.afterMediaRemoval(), value -> value.as(Quantities::time)));
    }

    private static Connectivity connectivity(Setting setting, Connectivity base) {
        Setting.Section section = setting.section(
                "barred", "network-bearers", "rule-per", "default-qci", "default-arp", "ambr", "bearer-setup-time");
        DefaultBearer old = base.defaultBearer();
        return new Connectivity(
                section.get("barred", base.barred(), Setting::asFlag),
                section.get("network-bearers", base.networkBearers(), Setting::asFlag),
                section.get("rule-per", base.rulePer(), value -> value.asOneOf(Connectivity.RulePer.class)),
                new DefaultBearer(
                        section.getOrNull("default-qci", old.qci(), value -> qci(value, false)),
                        section.getOrNull(
                                "default-arp",
                                old.arp(),
                                value -> arp(value, requireNonNullElse(old.arp(), Arp.of(Arp.LOWEST)))),
                        section.getOrNull(
                                "ambr",
                                old.ambr(),
                                value -> rate(value, requireNonNullElse(old.ambr(), Bitrate.UNLIMITED)))),
                base.rulePerGiven() || section.has("rule-per"),
                section.get("bearer-setup-time", base.bearerSetupTime(), value -> value.as(Quantities::time)));
    }

    private static Bitrate defaultRate(Setting setting, Bitrate base) {
        Bitrate rate = rate(setting, base);
        if (Math.max(rate.uplink(), rate.downlink()) == Bitrate.MAX) {
            throw setting.wrong("a default is reserved for a flow, so it cannot be unlimited");
        }
        return rate;
    }

    /** One rate for both directions, or one for each. */
    static Bitrate rate(Setting setting, Bitrate base) {
        if (setting.isScalar()) {
            long both = setting.as(Quantities::rate);
            return new Bitrate(both, both);
        }
        Setting.Section section = setting.section("uplink", "downlink");
        return new Bitrate(
                section.get("uplink", base.uplink(), value -> value.as(Quantities::rate)),
                section.get("downlink", base.downlink(), value -> value.as(Quantities::rate)));
    }

    /** A level alone, or with its pre-emption. */
    static Arp arp(Setting setting, Arp base) {
        if (setting.isScalar()) {
            return setting.asNumber(level -> new Arp(level, base.mayPreempt(), base.preemptable()));
        }
        Setting.Section section = setting.section("level", "may-preempt", "preemptable");
        return new Arp(
                section.get(
                        "level", base.level(), value -> value.asNumber(Arp::of).level()),
                section.get("may-preempt", base.mayPreempt(), Setting::asFlag),
                section.get("preemptable", base.preemptable(), Setting::asFlag));
    }

    private static Qci qci(Setting setting, boolean guaranteed) {
        Qci qci = setting.asNumber(Qci::new);
        if (!qci.canBe(guaranteed)) {
            throw setting.wrong("this needs a QCI " + (guaranteed ? "with" : "without")
                    + " a guaranteed rate, or one of 128 to 254, and " + qci + " is not one");
        }
        return qci;
    }

    private static int count(Setting setting) {
        return setting.as(text -> text.equalsIgnoreCase("unlimited"))
                ? Integer.MAX_VALUE
                : setting.asNumber(number -> number);
    }

    private static <E extends Enum<E>> List<String> namesOf(Class<E> type) {
        return Stream.of(type.getEnumConstants()).map(Setting::nameOf).toList();
    }
}
