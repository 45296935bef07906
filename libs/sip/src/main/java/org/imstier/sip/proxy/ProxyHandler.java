package org.imstier.sip.proxy;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.imstier.sip.message.SipResponse;

/** Decides what becomes of each new request other than CANCEL. The messages of one Call-ID come one at a time. */
public interface ProxyHandler {
    /** Must not block. Failing with a {@link SipRefusal} refuses the request; a refused ACK is dropped. */
    CompletableFuture<Routing> route(InboundRequest request);

    /** Is called before a request other than ACK is routed. The result gets its first final response. */
    default Consumer<SipResponse> observe(InboundRequest request) {
        return response -> {};
    }
}
