package org.imstier.pdf.adapter.rest.view;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.imstier.common.id.Apn;
import org.imstier.common.id.UeAddress;
import org.imstier.diameter.common.IpFilterRule;
import org.imstier.pdf.domain.procedure.OperatorRuleChanges;
import org.imstier.pdf.domain.session.GatewaySession;
import org.imstier.pdf.domain.session.Subscriber;
import org.imstier.policy.decision.Arp;
import org.imstier.policy.decision.AuthorizedFlow;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.Qci;
import org.imstier.policy.decision.Rule;
import org.imstier.policy.media.Direction;
import org.imstier.policy.media.FlowStatus;
import org.imstier.policy.operator.RuleName;
import org.jspecify.annotations.Nullable;

/**
 * A rule of the operator's in one gateway session. One that is predefined has no QoS, gate or filters.
 *
 * @param uplinkBps null also for a rule that sets no limit
 * @param filters each stands once, toward the UE, and holds in both directions
 */
public record RuleView(
        RuleName name,
        UeAddress address,
        @Nullable Apn apn,
        OperatorRuleChanges.State state,
        @Nullable String reason,
        boolean predefined,
        @Nullable Qci qci,
        @Nullable Arp arp,
        @Nullable Long uplinkBps,
        @Nullable Long downlinkBps,
        @Nullable Long guaranteedUplinkBps,
        @Nullable Long guaranteedDownlinkBps,
        @Nullable FlowStatus gate,
        @Nullable Long ratingGroup,
        List<String> filters) {
    public static List<RuleView> allOf(Subscriber subscriber, Predicate<GatewaySession> chosen) {
        return subscriber.gatewaySessions().stream()
                .filter(chosen)
                .flatMap(session -> OperatorRuleChanges.statusIn(session, subscriber.afSessions()).stream()
                        .map(status -> of(session, status)))
                .toList();
    }

    private static RuleView of(GatewaySession session, OperatorRuleChanges.Status status) {
        Optional<Rule> rule = Optional.ofNullable(status.rule().definition());
        Optional<Bitrate> maximum = rule.map(Rule::maximumRate);
        Optional<Bitrate> guaranteed = rule.map(Rule::guaranteedRate);
        Optional<AuthorizedFlow> flow = rule.map(Rule::flow);
        return new RuleView(
                status.rule().name(),
                session.address(),
                session.apn(),
                status.state(),
                status.reason(),
                rule.isEmpty(),
                flow.map(given -> given.qos().qci()).orElse(null),
                flow.map(given -> given.qos().arp()).orElse(null),
                maximum.map(Bitrate::uplink).orElse(null),
                maximum.map(Bitrate::downlink).orElse(null),
                guaranteed.map(Bitrate::uplink).orElse(null),
                guaranteed.map(Bitrate::downlink).orElse(null),
                flow.map(AuthorizedFlow::gate).orElse(null),
                rule.map(Rule::ratingGroup).orElse(null),
                flow.map(AuthorizedFlow::filters).orElse(List.of()).stream()
                        .filter(filter -> filter.direction() == Direction.DOWNLINK)
                        .map(IpFilterRule::format)
                        .toList());
    }
}
