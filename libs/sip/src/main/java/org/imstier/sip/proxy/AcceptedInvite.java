package org.imstier.sip.proxy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;
import org.imstier.sip.message.MessageParser;
import org.imstier.sip.message.SipResponse;
import org.imstier.sip.transport.TransportAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What is left of an INVITE's response context once a 2xx has gone upstream: the callee may repeat it, and another fork
 * may send its own (RFC 3261 16.7, step 5). It lasts for 64*T1, and so keeps octets in the place of messages.
 */
final class AcceptedInvite {
    private static final Logger log = LoggerFactory.getLogger(AcceptedInvite.class);

    private final ProxyRuntime runtime;
    private final TransportAddress caller;
    private final ResponseFilter filter;
    /** The 2xx of each dialog, as it went upstream. */
    private final List<byte[]> forwarded = new ArrayList<>(1);

    AcceptedInvite(ProxyRuntime runtime, TransportAddress caller, ResponseFilter filter, byte[] first) {
        this.runtime = runtime;
        this.caller = caller;
        this.filter = filter;
        forwarded.add(first);
    }

    /** Queues a 2xx in its call's mailbox. If that is full, the callee will retransmit it. */
    void enqueue(SipResponse ok) {
        Futures.detach(
                runtime.calls().submit(ok.callId(), () -> onSuccess(ok)),
                failure -> log.warn("A 2xx of call {} was dropped: {}", ok.callId(), Futures.describe(failure)));
    }

    CompletableFuture<Void> onSuccess(SipResponse ok) {
        List<SipResponse> earlier = forwarded.stream()
                .map(octets -> (SipResponse) MessageParser.parse(octets))
                .toList();
        for (SipResponse sent : earlier) {
            if (sent.dialogTag().equals(ok.dialogTag())) {
                runtime.transactions().respondAgain(sent, caller);
                return Futures.done();
            }
        }
        return filter.beforeForwarding(ok.returningLike(earlier.get(0)))
                .thenAcceptAsync(
                        ready -> {
                            if (ready.isSuccess()) {
                                forwarded.add(ready.encode());
                                runtime.transactions().respondAgain(ready, caller);
                            }
                        },
                        runtime.loop());
    }
}
