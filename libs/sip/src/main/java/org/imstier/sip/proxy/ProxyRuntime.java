package org.imstier.sip.proxy;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import javax.sip.message.Response;
import org.imstier.common.concurrent.Futures;
import org.imstier.common.concurrent.Mailboxes;
import org.imstier.common.concurrent.OverloadedException;
import org.imstier.common.concurrent.Scheduler;
import org.imstier.common.concurrent.UnavailableException;
import org.imstier.common.data.Text;
import org.imstier.sip.message.SipRefusal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What the transactions of one proxy share: its sockets, its threads, and the index of its open branches. */
record ProxyRuntime(
        SipEndpoint endpoint, Scheduler workers, Mailboxes<String> calls, Map<String, ResponseContext> branches) {
    private static final Logger log = LoggerFactory.getLogger(ProxyRuntime.class);

    /** Queues an event behind the others of its Call-ID. */
    void inOrder(SIPMessage message, Supplier<CompletableFuture<Void>> event) {
        String callId = message.getCallId().getCallId();
        Futures.detach(
                calls.submit(callId, event),
                failure -> log.error("An event of call {} was lost", Text.printable(callId), failure));
    }

    /** The response for a request whose handling failed. */
    SIPResponse refuse(SIPRequest request, Throwable failure) {
        Throwable cause = Futures.cause(failure);
        SipRefusal refusal;
        if (cause instanceof SipRefusal given) {
            refusal = given;
        } else if (cause instanceof UnavailableException || cause instanceof OverloadedException) {
            refusal = new SipRefusal(Response.SERVICE_UNAVAILABLE, Futures.describe(cause));
        } else {
            log.error("A request failed", cause);
            refusal = new SipRefusal(Response.SERVER_INTERNAL_ERROR, "internal error; see the proxy's log");
        }
        log.info(
                "{} of call {} gets {}: {}",
                Text.printable(request.getMethod()),
                Text.printable(request.getCallId().getCallId()),
                refusal.status(),
                Futures.describe(refusal));
        return endpoint.response(request, refusal);
    }
}
