package org.imstier.sip.transport;

import org.imstier.sip.message.MalformedMessageException;
import org.imstier.sip.message.SipMessage;

/** What the transport layer reports to, on its event loop. */
public interface Receiver {
    void onMessage(SipMessage message, TransportAddress source);

    void onMalformed(MalformedMessageException fault, TransportAddress source);

    void onConnectionClosed(TransportAddress peer);
}
