package org.imstier.pdf.subscriber;

import java.util.List;
import java.util.Map;
import org.imstier.diameter.af.AbortCause;
import org.imstier.diameter.af.Notification;
import org.imstier.diameter.base.Origin;
import org.imstier.diameter.gx.BearerDecision;
import org.imstier.diameter.gx.RuleChange;
import org.imstier.policy.decision.Rule;

/** A request that the PDF sends of its own accord, once the record that says so is written. */
public sealed interface Push {
    /** The UE that it is about, for the log. */
    String subscriber();

    /** One context's decision. */
    record WholeDecision(GatewaySession session, BearerDecision decision) implements Push {
        @Override
        public String subscriber() {
            return String.valueOf(session.address());
        }
    }

    /**
     * The rules that have changed, for a gateway that binds them itself.
     *
     * @param installed the flows of each rule that the change installs
     */
    record Rules(GatewaySession session, RuleChange change, Map<String, List<Rule>> installed) implements Push {
        @Override
        public String subscriber() {
            return String.valueOf(session.address());
        }
    }

    /** An event that the AF has subscribed to. */
    record Notice(AfSession session, Origin af, Notification notification) implements Push {
        @Override
        public String subscriber() {
            return String.valueOf(session.address());
        }
    }

    /** The loss of a session's last bearer. */
    record Abort(AfSession session, Origin af, AbortCause cause) implements Push {
        @Override
        public String subscriber() {
            return String.valueOf(session.address());
        }
    }
}
