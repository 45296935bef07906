package org.imstier.policy.operator;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Maps;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.imstier.policy.decision.Arp;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.FlowAuthorizer;
import org.imstier.policy.decision.MediaRule;
import org.imstier.policy.decision.Qci;
import org.imstier.policy.decision.QosClass;
import org.imstier.policy.media.MediaComponent;
import org.imstier.policy.media.MediaType;
import org.imstier.policy.media.ServiceInformation;

/**
 * The operator's policy as it applies to one UE on one APN. docs/reference/policy.md describes each value.
 *
 * @param media has every media type, as {@code classes} has every class
 */
public record Profile(
        Map<MediaType, MediaRule> media,
        AboveCeiling aboveCeiling,
        Map<QosClass, ClassRule> classes,
        Emergency emergency,
        Limits limits,
        Revocation revocation,
        Connectivity connectivity,
        List<OperatorRule> rules) {
    /** Levels 1 to 8 are for services that the operator puts first (TS 29.212 5.3.45). */
    private static final int FIRST_ORDINARY_LEVEL = 9;

    /** What becomes of media that asks for more than its ceiling. */
    public enum AboveCeiling {
        LOWER,
        REFUSE
    }

    /** How a class appears on Gx. */
    public record ClassRule(Qci qci, Arp arp) {}

    /** @param always whether every session counts as an emergency, as on an emergency APN */
    public record Emergency(Arp arp, boolean always) {}

    /** What all of a UE's sessions may have together. */
    public record Limits(int sessions, Bitrate guaranteedRate) {}

    /** How long a context that the UE asked for outlives its last flow, by what became of that flow. */
    public record Revocation(Duration afterSessionEnd, Duration afterMediaRemoval) {}

    public Profile {
        media = Map.copyOf(media);
        classes = Map.copyOf(classes);
        rules = List.copyOf(rules);
    }

    public Profile(
            Map<MediaType, MediaRule> media,
            AboveCeiling aboveCeiling,
            Map<QosClass, ClassRule> classes,
            Emergency emergency,
            Limits limits,
            Revocation revocation,
            Connectivity connectivity) {
        this(media, aboveCeiling, classes, emergency, limits, revocation, connectivity, List.of());
    }

    /** What applies without a policy file, and wherever one is silent. */
    public static Profile builtIn(Duration revocationDelay) {
        return new Profile(
                Maps.toMap(List.of(MediaType.values()), MediaRule::builtIn),
                AboveCeiling.LOWER,
                Maps.toMap(
                        List.of(QosClass.values()),
                        qosClass -> new ClassRule(new Qci(qosClass.qci()), builtInArp(qosClass))),
                new Emergency(new Arp(1, true, false), false),
                new Limits(Integer.MAX_VALUE, Bitrate.UNLIMITED),
                new Revocation(revocationDelay, revocationDelay),
                Connectivity.BUILT_IN);
    }

    public MediaRule ruleFor(MediaType type) {
        return requireNonNull(media.get(type));
    }

    public ClassRule ruleFor(QosClass qosClass) {
        return requireNonNull(classes.get(qosClass));
    }

    /** @throws NotAuthorizedException if media is above its ceiling, and that is not to be lowered */
    public List<FlowGrant> grant(ServiceInformation service, boolean isEmergency) {
        if (aboveCeiling == AboveCeiling.REFUSE && !isEmergency) {
            checkCeilings(service);
        }
        List<FlowGrant> grants = new ArrayList<>();
        FlowAuthorizer.authorize(service, this::ruleFor)
                .forEach((id, flow) -> grants.add(new FlowGrant(id, onGx(flow.qos(), isEmergency))));
        return List.copyOf(grants);
    }

    private AuthorizedQos onGx(AuthorizedQos derived, boolean isEmergency) {
        ClassRule rule = ruleFor(derived.qosClass());
        return new AuthorizedQos(
                derived.qosClass(), derived.rate(), rule.qci(), isEmergency ? emergency.arp() : rule.arp());
    }

    private void checkCeilings(ServiceInformation service) {
        for (MediaComponent component : service.components()) {
            MediaRule rule = ruleFor(requireNonNullElse(component.type(), MediaType.OTHER));
            // A default that is above the ceiling is not something that the AF asked for.
            MediaRule unbounded = new MediaRule(Bitrate.ZERO, Bitrate.UNLIMITED, null);
            FlowAuthorizer.authorize(new ServiceInformation(List.of(component)), type -> unbounded)
                    .forEach((id, flow) -> {
                        if (flow.qos().rate().exceeds(rule.ceiling())) {
                            throw new NotAuthorizedException("flow " + id + " asks for "
                                    + flow.qos().rate() + ", and its ceiling is " + rule.ceiling());
                        }
                    });
        }
    }

    private static Arp builtInArp(QosClass qosClass) {
        return Arp.of(FIRST_ORDINARY_LEVEL
                + switch (qosClass) {
                    case CONVERSATIONAL_SPEECH, SIGNALLING -> 0;
                    case CONVERSATIONAL -> 1;
                    case STREAMING -> 2;
                    case INTERACTIVE_1 -> 3;
                    case INTERACTIVE_2 -> 4;
                    case INTERACTIVE_3 -> 5;
                    case BACKGROUND -> 6;
                });
    }
}
