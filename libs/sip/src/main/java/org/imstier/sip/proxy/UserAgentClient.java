package org.imstier.sip.proxy;

import java.util.concurrent.CompletableFuture;
import org.imstier.sip.message.SipResponse;

/** Sends a node's own requests, other than INVITE. */
public interface UserAgentClient {
    /** @return the final response, or a {@link SipRefusal} that says why none came */
    CompletableFuture<SipResponse> send(Target target);

    /** Sends the ACK of a 2xx once. Nothing answers it. */
    void acknowledge(Target target);
}
