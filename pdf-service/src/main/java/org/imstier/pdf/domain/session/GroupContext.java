package org.imstier.pdf.domain.session;

import java.util.List;
import org.imstier.common.id.Apn;
import org.imstier.common.id.SessionId;
import org.imstier.pdf.domain.PeerName;
import org.imstier.policy.decision.AuthorizedQos;
import org.imstier.policy.decision.Bitrate;
import org.imstier.policy.decision.Decision;
import org.imstier.policy.decision.Rule;

/** A group's common context at one gateway, and the one decision over the members who have joined it. */
public record GroupContext(SessionId id, PeerName gateway, Apn apn, Decision decision) {
    /** Decides over the members' rules. The decision gets a higher version only if it has changed. */
    public GroupContext deciding(List<Rule> rules, Bitrate ceiling) {
        AuthorizedQos sum = Decision.aggregate(0, rules).qos();
        AuthorizedQos qos = new AuthorizedQos(sum.qosClass(), sum.rate().atMost(ceiling), sum.qci(), sum.arp());
        boolean same = qos.equals(decision.qos()) && rules.equals(decision.rules());
        return same ? this : new GroupContext(id, gateway, apn, new Decision(decision.version() + 1, qos, rules));
    }
}
