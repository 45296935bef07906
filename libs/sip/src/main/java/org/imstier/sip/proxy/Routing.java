package org.imstier.sip.proxy;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import org.imstier.sip.message.SipResponse;

/** A handler's decision on a request. */
public sealed interface Routing {
    /** Answers the request here. */
    record Answer(SipResponse response) implements Routing {}

    /** Sends the request to all targets in parallel. */
    record Forward(List<Target> targets, ResponseFilter filter) implements Routing {
        public Forward {
            checkArgument(!targets.isEmpty(), "a request cannot be forwarded to nobody");
        }

        public Forward(Target target, ResponseFilter filter) {
            this(List.of(target), filter);
        }
    }
}
