package org.imstier.sip.proxy;

import gov.nist.javax.sip.message.SIPResponse;
import java.util.concurrent.CompletableFuture;
import org.imstier.common.concurrent.Futures;

/**
 * Sees each response other than 100 before it goes upstream, and may change it. It always gets a final response, if
 * only one that the proxy made for a timeout, and does not see retransmissions of it.
 */
public interface ResponseFilter {
    ResponseFilter NONE = response -> Futures.done();

    /**
     * Must not block. A failure replaces a final response, unless that answers an INVITE, whose dialog exists anyway.
     */
    CompletableFuture<Void> beforeForwarding(SIPResponse response);
}
