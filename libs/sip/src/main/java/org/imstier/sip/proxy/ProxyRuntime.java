package org.imstier.sip.proxy;

import io.netty.util.concurrent.EventExecutor;
import java.util.List;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.common.concurrent.OverloadedException;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.data.Text;
import org.imstier.sip.message.CallId;
import org.imstier.sip.message.SipRefusal;
import org.imstier.sip.message.SipRequest;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.message.Status;
import org.imstier.sip.transaction.Transactions;
import org.imstier.sip.transport.Hop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the requests of one proxy share. */
record ProxyRuntime(
        ProxyConfiguration configuration,
        Transactions transactions,
        EventExecutor loop,
        Mailboxes<CallId> calls,
        FailedHops failedHops) {
    private static final Logger log = LoggerFactory.getLogger(ProxyRuntime.class);

    /** A longer request should not go over UDP (RFC 3261 18.1.1). */
    private static final int LONGEST_ON_UDP = 1_300;

    /** The hops of a target in the order in which they are to be tried now. There is at least one. */
    List<Hop> hopsOf(Target target) {
        if (target.hops().size() == 1) {
            return target.hops();
        }
        List<Hop> usable = target.hops().stream()
                .filter(transactions::canReach)
                .filter(hop -> !hop.onlyIfLarge()
                        || transactions.lengthOf(target.requestFor().apply(hop), hop) > LONGEST_ON_UDP)
                .toList();
        return failedHops.ordered(usable.isEmpty() ? target.hops() : usable);
    }

    /** The response for a request whose handling failed. */
    SipResponse refuse(SipRequest request, Throwable failure) {
        Throwable cause = Futures.cause(failure);
        SipRefusal refusal;
        if (cause instanceof SipRefusal given) {
            refusal = given;
        } else if (cause instanceof UnavailableException || cause instanceof OverloadedException) {
            refusal = SipRefusal.unavailable(Futures.describe(cause));
        } else {
            log.error("A request failed", cause);
            refusal = new SipRefusal(Status.SERVER_INTERNAL_ERROR, "internal error; see the proxy's log");
        }
        log.debug(
                "{} of call {} gets {}: {}",
                Text.printable(request.method()),
                request.callId(),
                refusal.status().code(),
                Futures.describe(refusal));
        return refusal.toResponse(request, configuration.ends().agent());
    }
}
